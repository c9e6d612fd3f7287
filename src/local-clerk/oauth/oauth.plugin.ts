import type { FastifyPluginCallback } from 'fastify';
import type { RouteContext } from '../server/route.context.js';
import { userinfoRoutes } from './userinfo.routes.js';

export const oauthApi: FastifyPluginCallback<RouteContext> = (app, context, done) => {
  userinfoRoutes(app, context);
  done();
};
