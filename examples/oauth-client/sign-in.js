import { on, once } from 'node:events';
import { createServer } from 'node:http';
import * as oidc from 'openid-client';

/** With a secret this is a confidential client; without one, a public client that PKCE protects. */
export function discover({ issuer, clientId, clientSecret }) {
  const url = new URL(issuer);
  const authentication = clientSecret ? oidc.ClientSecretBasic(clientSecret) : oidc.None();
  // Only the local Clerk speaks plain HTTP.
  const execute = url.hostname === '127.0.0.1' ? [oidc.allowInsecureRequests] : [];
  return oidc.discovery(url, clientId, undefined, authentication, { execute });
}

/** The authorization code flow. A web app keeps `state` and `verifier` in the user's session. */
export async function signIn(config, { redirectUri, scope }) {
  const state = oidc.randomState();
  const verifier = oidc.randomPKCECodeVerifier();
  const url = oidc.buildAuthorizationUrl(config, {
    redirect_uri: redirectUri,
    scope,
    state,
    code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
  });

  const server = createServer().listen(Number(new URL(redirectUri).port), '127.0.0.1');
  await once(server, 'listening');
  console.log(`Open this address and sign in:\n  ${url}`);
  const callback = await nextCallback(server, redirectUri, state);
  server.close();

  const checks = { expectedState: state, pkceCodeVerifier: verifier };
  return oidc.authorizationCodeGrant(config, callback, checks);
}

async function nextCallback(server, redirectUri, state) {
  for await (const [request, response] of on(server, 'request')) {
    const url = new URL(request.url, redirectUri);
    const isOurs = url.searchParams.get('state') === state;
    response.writeHead(isOurs ? 200 : 404, { connection: 'close' });
    response.end(isOurs ? 'You can close this tab.' : 'Not found.');
    if (isOurs) return url;
  }
}
