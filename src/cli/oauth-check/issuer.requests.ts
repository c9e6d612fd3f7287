import * as oidc from 'openid-client';
import { CheckFailure } from './check.failure.js';
import { isPrivateRoute, type CheckOptions } from './check.options.js';
import { fetchOnce, fieldsOf, REQUEST_TIMEOUT_SECONDS } from './check.requests.js';

const ENDPOINTS = ['authorization_endpoint', 'token_endpoint', 'userinfo_endpoint'] as const;

export async function discover({ issuer, clientId, clientSecret }: CheckOptions) {
  const authentication = clientSecret ? oidc.ClientSecretBasic(clientSecret) : oidc.None();
  const config = await oidc.discovery(issuer, clientId, undefined, authentication, {
    timeout: REQUEST_TIMEOUT_SECONDS,
    execute: issuer.protocol === 'http:' ? [oidc.allowInsecureRequests] : [],
  });
  const metadata = config.serverMetadata();
  for (const name of ENDPOINTS) {
    const address = metadata[name];
    if (address && isPrivateRoute(new URL(address))) continue;
    throw new CheckFailure('bad_metadata', `${name} is missing, or is plain http off loopback.`);
  }
  return config;
}

export async function prepareSignIn(config: oidc.Configuration, options: CheckOptions) {
  const state = oidc.randomState();
  const verifier = oidc.randomPKCECodeVerifier();
  const url = oidc.buildAuthorizationUrl(config, {
    redirect_uri: options.redirectUri.href,
    scope: options.scopes.join(' '),
    state,
    code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
  });

  // An issuer reports a wrong client or redirect URI to the browser alone, so ask it first.
  const response = await fetchOnce(url, {});
  throwIfRefused(await fieldsOf(response));
  throwIfRedirectRefused(new URL(response.headers.get('location') ?? '', url));
  return { url, state, verifier };
}

export function throwIfRedirectRefused({ searchParams }: URL): void {
  throwIfRefused(Object.fromEntries(searchParams));
}

function throwIfRefused({ error, error_description: text }: Record<string, unknown>): void {
  if (typeof error !== 'string') return;
  throw new CheckFailure(error, typeof text === 'string' ? text : 'The issuer refused.');
}
