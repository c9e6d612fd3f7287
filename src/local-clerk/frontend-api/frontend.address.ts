import type { IncomingMessage } from 'node:http';

/** Clerk's two APIs have hosts of their own. Here a prefix keeps their paths apart. */
export const FRONTEND_PREFIX = '/frontend';

export const BUNDLES = { 'clerk-js': 'clerk.browser.js', ui: 'ui.browser.js' } as const;

export const bundleFolder = (name: string) => `/npm/@clerk/${name}/dist`;

export const publishableKeyOf = (issuer: string) => `pk_test_${btoa(`${new URL(issuer).host}$`)}`;

/**
 * Clerk's SDKs reach a publishable key's host by HTTPS alone, but take a proxy's address as given.
 * It says `localhost`, as the frontend's does, so that the browser's cookie is not a third party's.
 */
export function nextEnvironment(issuer: string, secretKey: string) {
  const proxyUrl = `http://localhost:${new URL(issuer).port}${FRONTEND_PREFIX}`;
  const bundle = (name: keyof typeof BUNDLES) =>
    `${proxyUrl}${bundleFolder(name)}/${BUNDLES[name]}`;
  return {
    CLERK_API_URL: issuer,
    CLERK_SECRET_KEY: secretKey,
    NEXT_PUBLIC_CLERK_PUBLISHABLE_KEY: publishableKeyOf(issuer),
    NEXT_PUBLIC_CLERK_PROXY_URL: proxyUrl,
    NEXT_PUBLIC_CLERK_JS_URL: bundle('clerk-js'),
    NEXT_PUBLIC_CLERK_UI_URL: bundle('ui'),
  };
}

/** Clerk's browser client sends a PATCH or DELETE as a POST with `_method`, to spare a preflight. */
export function intendedMethod({ method, url = '' }: IncomingMessage): string | undefined {
  if (method !== 'POST' || !url.startsWith(`${FRONTEND_PREFIX}/`)) return method;
  return /[?&]_method=(PATCH|PUT|DELETE)(&|$)/.exec(url)?.[1] ?? method;
}
