import { resolve } from 'node:path';
import type { NextConfig } from 'next';

export default {
  // `docket-api/client` comes from this repository's dist/: see `paths` in tsconfig.json.
  turbopack: { root: resolve('../..') },
  poweredByHeader: false,
  rewrites: async () => [{ source: '/favicon.ico', destination: '/icon.svg' }],
  headers: async () => [
    {
      source: '/:path*',
      headers: [
        { key: 'Content-Security-Policy', value: "frame-ancestors 'none'" },
        { key: 'X-Content-Type-Options', value: 'nosniff' },
      ],
    },
  ],
} satisfies NextConfig;
