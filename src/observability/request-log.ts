import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import type { AuthenticatedRequest } from '../auth/auth-context.js';

/** One line for each request. It has the route's template, never the URL: clients put secrets there. */
export function logRequests(fastify: FastifyInstance, log: Logger): void {
  fastify.addHook('onResponse', (request: FastifyRequest & AuthenticatedRequest, reply, done) => {
    const route = request.routeOptions.url;
    const isHealthyProbe = reply.statusCode === 200 && route?.includes('/health');
    log[isHealthyProbe ? 'debug' : 'info']({
      msg: 'request',
      requestId: request.id,
      method: request.method,
      route,
      status: reply.statusCode,
      ms: Math.round(reply.elapsedTime),
      userId: request.auth?.userId,
    });
    done();
  });
}
