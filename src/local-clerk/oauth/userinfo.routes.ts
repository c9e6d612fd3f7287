import type { FastifyInstance } from 'fastify';
import { ClerkError } from '../clerk.error.js';
import type { RouteContext } from '../server/route.context.js';
import { bearerOf } from '../server/secret-key.hook.js';
import { isActive } from './oauth.tokens.js';
import { userClaims } from './user.claims.js';

export function userinfoRoutes(app: FastifyInstance, context: RouteContext): void {
  const { store, oauth, instance } = context;

  app.route({
    method: ['GET', 'POST'],
    url: '/oauth/userinfo',
    handler: (request) => {
      const token = oauth.tokens.findAccessToken(bearerOf(request) ?? '');
      if (!token || !isActive(token) || !store.users.find(token.grant.userId)) {
        const message = 'Send an active OAuth access token as "Authorization: Bearer ...".';
        throw new ClerkError(401, 'authentication_invalid', message);
      }
      return {
        object: 'oauth_user_info',
        instance_id: instance.instanceId,
        user_id: token.grant.userId,
        ...userClaims(token.grant, store),
      };
    },
  });
}
