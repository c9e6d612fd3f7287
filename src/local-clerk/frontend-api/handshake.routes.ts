import { hash } from 'node:crypto';
import type { FastifyInstance } from 'fastify';
import { invalidParam } from '../clerk.error.js';
import { including, TEXT } from '../server/request.schemas.js';
import { tokenTimes } from '../tokens/token.times.js';
import type { FrontendContext } from './frontend.context.js';

const TEMPORARY_REDIRECT = 307;
const HANDSHAKE_SECONDS = 60;
const COOKIE_SECONDS = 365 * 24 * 3600;

const cookie = (name: string, value?: string | number) =>
  `${name}=${value ?? ''}; Path=/; SameSite=Lax; Max-Age=${value === undefined ? 0 : COOKIE_SECONDS}`;

/** A frontend's server sends the browser here when its own cookies are missing or stale. */
export function handshakeRoutes(app: FastifyInstance, context: FrontendContext): void {
  const { browsers, sessions, keys, origins, instance } = context;

  app.get<{ Querystring: { redirect_url: string } }>(
    '/v1/client/handshake',
    { schema: { querystring: including({ redirect_url: TEXT }, ['redirect_url']) } },
    async ({ query }, reply) => {
      // The address is about to be given a session token.
      const target = URL.parse(query.redirect_url);
      if (!target || !origins.includes(target.origin)) {
        throw invalidParam('redirect_url', `Open the frontend at ${origins.join(' or ')}.`);
      }

      const browser = browsers.of(reply);
      const { session } = browser;
      const values = {
        __session:
          session &&
          (await browser.token(session, sessions.organizationOf(session), target.origin)),
        __client_uat: Math.floor((session?.updatedAt ?? 0) / 1000),
        // The SDK requires one under a development key. Here it identifies nobody.
        __clerk_db_jwt: instance.instanceId,
      };
      // The SDKs keep each cookie twice: plain, and with a suffix made from the publishable key.
      const suffix = hash('sha1', context.publishableKey(), 'base64url').slice(0, 8);
      const handshake = Object.entries(values).flatMap(([name, value]) => [
        cookie(name, value),
        cookie(`${name}_${suffix}`, value),
      ]);

      const signed = await keys.sign({ handshake, ...tokenTimes(HANDSHAKE_SECONDS) });
      target.searchParams.set('__clerk_handshake', signed);
      return reply.redirect(target.href, TEMPORARY_REDIRECT);
    },
  );
}
