import { buildIfStale, canBuild } from './build-if-stale.js';

// `npm ci --omit=dev` has no compiler and must still succeed; a package must never lack dist.
const isPackaging = ['pack', 'publish'].includes(process.env.npm_command);
if (canBuild || isPackaging) buildIfStale();
