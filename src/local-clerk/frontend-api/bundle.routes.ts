import { join, resolve } from 'node:path';
import serveFiles from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { bundleFolder, BUNDLES } from './frontend.address.js';
import type { FrontendContext } from './frontend.context.js';

/** Serves Clerk's own browser code, unchanged, from where the frontend installed it. */
export async function bundleRoutes(app: FastifyInstance, { packagesDir }: FrontendContext) {
  if (packagesDir === undefined) return;
  for (const name of Object.keys(BUNDLES)) {
    await app.register(serveFiles, {
      root: join(resolve(packagesDir), '@clerk', name, 'dist'),
      prefix: bundleFolder(name),
      decorateReply: false,
    });
  }
}
