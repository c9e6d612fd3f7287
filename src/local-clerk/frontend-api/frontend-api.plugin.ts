import cors from '@fastify/cors';
import formBody from '@fastify/formbody';
import type { FastifyInstance } from 'fastify';
import { ClerkError } from '../clerk.error.js';
import { accountRoutes } from './account.routes.js';
import { Browsers } from './browsers.js';
import { bundleRoutes } from './bundle.routes.js';
import type { FrontendContext } from './frontend.context.js';
import { handshakeRoutes } from './handshake.routes.js';
import { memberRoutes } from './member.routes.js';
import { organizationRoutes } from './organization.routes.js';
import { environmentResource } from './resources/environment.resource.js';
import { sessionRoutes } from './session.routes.js';
import { signInRoutes } from './sign-in.routes.js';
import { signUpRoutes } from './sign-up.routes.js';

/** What Clerk's browser client and components call. */
export async function frontendApi(
  app: FastifyInstance,
  options: Omit<FrontendContext, 'browsers'>,
): Promise<void> {
  const context = { ...options, browsers: new Browsers(options) };
  await app.register(formBody);
  await app.register(cors, { origin: [...context.origins], credentials: true });

  // CORS only hides the reply. Without this, another site's form could act with the cookie.
  app.addHook('onRequest', ({ headers: { origin } }, reply, done) => {
    if (origin !== undefined && !context.origins.includes(origin)) {
      throw new ClerkError(403, 'origin_invalid', `${origin} is not a frontend of this instance.`);
    }
    reply.header('cache-control', 'no-store');
    done();
  });

  app.setNotFoundHandler(() => {
    // Clerk's components show this sentence, where a 404 would leave them silent.
    throw new ClerkError(422, 'not_imitated', 'The local Clerk does not imitate this feature.');
  });

  app.route({
    method: ['GET', 'PATCH'],
    url: '/v1/environment',
    handler: () => environmentResource(context),
  });
  await bundleRoutes(app, context);
  handshakeRoutes(app, context);
  signInRoutes(app, context);
  signUpRoutes(app, context);
  sessionRoutes(app, context);
  accountRoutes(app, context);
  organizationRoutes(app, context);
  memberRoutes(app, context);
}
