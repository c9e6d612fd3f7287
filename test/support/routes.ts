import type { Server } from '../../src/server.js';

/** Every route in Fastify's router, as `GET /api/tasks/:id`, whoever registered it. */
export function registeredRoutes({ app }: Server): string[] {
  const tree = app.getHttpAdapter().getInstance().printRoutes({ commonPrefix: false });
  const prefixes: string[] = [];
  return tree.split('\n').flatMap((row) => {
    const [, indent = '', segment, methods] = /^(.*?)── (\S+)(?: \((.+?)\))?/.exec(row) ?? [];
    if (!segment) return [];
    prefixes.splice((indent.length - 1) / 4, Infinity, segment);
    return methods?.split(', ').map((method) => `${method} ${prefixes.join('')}`) ?? [];
  });
}
