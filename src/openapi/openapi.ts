import type { INestApplication } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import {
  DocumentBuilder,
  type OpenAPIObject,
  type OperationObject,
  SwaggerModule,
} from '@nestjs/swagger';
import { type AccessRules, resolveRules } from '../auth/access-rules.js';
import { BEARER_SCHEME, describeAccess } from './describe-access.js';
import { PROBLEM_SCHEMA } from './problem.schema.js';

/** The contract's version, which does not follow the package's. */
const API_VERSION = '1';

export function serveOpenApi(app: INestApplication): void {
  SwaggerModule.setup('api/docs', app, () => buildOpenApi(app), {
    jsonDocumentUrl: 'api/openapi.json',
    raw: ['json'],
    customSiteTitle: 'Docket API',
    // Without this, Swagger UI sends the document's address to an outside validator.
    swaggerOptions: { validatorUrl: null },
  });
}

export function buildOpenApi(app: INestApplication): OpenAPIObject {
  const base = new DocumentBuilder()
    .setTitle('Docket')
    .setDescription(
      'A multi-tenant task API. A request acts in the active organisation of its token, or else ' +
        "in the user's personal workspace.",
    )
    .setVersion(API_VERSION)
    .addBearerAuth(
      { type: 'http', description: 'A Clerk token. Locally, `docket token` prints one.' },
      BEARER_SCHEME,
    )
    .build();
  const document = SwaggerModule.createDocument(app, base);
  Object.assign(document.components?.schemas ?? {}, { Problem: PROBLEM_SCHEMA });

  for (const path of Object.values(document.paths)) {
    for (const operation of Object.values(path) as OperationObject[]) {
      describeAccess(operation, rulesOfOperation(app, operation));
    }
  }
  return document;
}

/** Nest names an operation `Controller_method`, with a suffix if the method has several paths. */
function rulesOfOperation(app: INestApplication, { operationId }: OperationObject): AccessRules {
  const [controllerName, method = ''] = operationId?.split(/[_[]/) ?? [];
  const controller = [...app.get(ModulesContainer).values()]
    .flatMap((module) => [...module.controllers.values()])
    .find(({ name }) => name === controllerName)?.metatype;
  const handler = (controller?.prototype as Record<string, object> | undefined)?.[method];
  if (!controller || !handler) throw new Error(`Found no handler for ${operationId}`);
  return resolveRules(controller, handler);
}
