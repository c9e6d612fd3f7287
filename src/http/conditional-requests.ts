import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Problem } from './problem.js';
import type { BaseRecord } from './record.dto.js';

/** The versions that a write expects to find. Undefined: any. */
export type ExpectedVersions = readonly string[] | undefined;

export const IfMatch = createParamDecorator((_: unknown, context: ExecutionContext) => {
  const header = context.switchToHttp().getRequest<FastifyRequest>().headers['if-match'];
  return header === undefined || header === '*' ? undefined : entityTags(header);
});

export function assertVersion({ version }: BaseRecord, expected: ExpectedVersions): void {
  if (expected && !expected.includes(String(version))) {
    const detail = `The record has changed, and is now at version ${version}. Read it again.`;
    throw new Problem(412, 'version_mismatch', detail);
  }
}

/** Gives every record its `ETag`, and a created one its `Location`. */
export function describeRecords(fastify: FastifyInstance): void {
  fastify.addHook('preSerialization', (request, reply, body: Partial<BaseRecord>, done) => {
    if (body.id && body.version) {
      reply.header('etag', `"${body.version}"`);
      if (reply.statusCode === 201) reply.header('location', `${pathOf(request)}/${body.id}`);
    }
    done(null, body);
  });
}

export function pathOf({ url }: FastifyRequest): string {
  return url.replace(/\/?(\?.*)?$/, '');
}

/** A weak tag counts too: compressing proxies weaken ours, and a version is exact either way. */
function entityTags(header: string): string[] {
  return header.split(',').map((tag) => tag.trim().replace(/^(?:W\/)?"(.*)"$/, '$1'));
}
