import * as oidc from 'openid-client';
import { tryToOpenBrowser } from './browser.opener.js';
import { awaitCallback } from './callback.listener.js';
import { CheckFailure } from './check.failure.js';
import type { CheckOptions } from './check.options.js';
import { CheckReport, type Step } from './check.report.js';
import { fetchOnce, fieldsOf } from './check.requests.js';
import { discover, prepareSignIn, throwIfRedirectRefused } from './issuer.requests.js';

const step = (name: string, usualCause: string): Step => ({ name, usualCause });

const DISCOVERY = step('Discovery', "--issuer is not exactly the instance's Frontend API URL.");
const REQUEST = step('Request', 'The redirect URI is not registered exactly for this application.');
const SIGN_IN = step('Sign-in', 'The sign-in was not finished, or the browser showed an error.');
const EXCHANGE = step(
  'Code exchange',
  'The code expired or was used, or the redirect URI differs.',
);
const USERINFO = step('Userinfo', 'The token has none of the scopes openid, profile and email.');
const TASKS = step('Tasks', "--api is not Docket's address, or Docket is failing: see its log.");
const REFRESH = step('Refresh', 'offline_access is not among the scopes, or access was revoked.');
const TASKS_AGAIN = step('Tasks again', TASKS.usualCause);

type Tokens = oidc.TokenEndpointResponse;

export async function checkOAuth(options: CheckOptions): Promise<void> {
  const report = new CheckReport();
  report.conceal(options.clientSecret);
  const obtain = async (of: Step, grant: () => Promise<Tokens>) => {
    const tokens = await report.step(of, grant, describeTokens);
    report.conceal(tokens.access_token, tokens.refresh_token, tokens.id_token);
    return tokens;
  };

  const config = await report.step(
    DISCOVERY,
    () => discover(options),
    (it) => it.serverMetadata().issuer,
  );
  const { url, state, verifier } = await report.step(
    REQUEST,
    () => prepareSignIn(config, options),
    () => `${options.clientSecret ? 'confidential' : 'public'} client, with state and PKCE`,
  );
  const callback = await report.step(
    SIGN_IN,
    () => signIn(options, url, state),
    () => 'allowed',
  );
  report.conceal(verifier, callback.searchParams.get('code'));

  const checks = { expectedState: state, pkceCodeVerifier: verifier };
  const first = await obtain(EXCHANGE, () => oidc.authorizationCodeGrant(config, callback, checks));
  await report.step(
    USERINFO,
    () => oidc.fetchUserInfo(config, first.access_token, oidc.skipSubjectCheck),
    ({ sub, org_id: orgId }) =>
      `${sub}, in ${typeof orgId === 'string' ? orgId : 'no organisation'}`,
  );
  await report.step(TASKS, () => countTasks(options.api, first), describeCount);
  const second = await obtain(REFRESH, () => refresh(config, first));
  await report.step(TASKS_AGAIN, () => countTasks(options.api, second), describeCount);
  console.log('\nEvery step passed.');
}

async function signIn(options: CheckOptions, url: URL, state: string): Promise<URL> {
  const callback = await awaitCallback(options, state, () => {
    console.log(`\nOpen this address and sign in:\n  ${url.href}\n`);
    if (options.opensBrowser) tryToOpenBrowser(url);
  });
  throwIfRedirectRefused(callback);
  return callback;
}

function refresh(config: oidc.Configuration, { refresh_token: token }: Tokens): Promise<Tokens> {
  if (!token) throw new CheckFailure('no_refresh_token', 'The issuer gave no refresh token.');
  return oidc.refreshTokenGrant(config, token);
}

async function countTasks(api: URL, { access_token: token }: Tokens): Promise<number> {
  const url = new URL(`${api.origin}${api.pathname.replace(/(\/api)?\/?$/, '')}/api/tasks`);
  const response = await fetchOnce(url, { authorization: `Bearer ${token}` });
  const { data, code, detail } = await fieldsOf(response);
  if (response.ok && Array.isArray(data)) return data.length;
  throw new CheckFailure(
    typeof code === 'string' ? code : 'unexpected_reply',
    `HTTP ${response.status} from ${url.href}. ${typeof detail === 'string' ? detail : ''}`.trim(),
  );
}

const describeCount = (count: number) => `GET /api/tasks listed ${count}`;

function describeTokens({ access_token: token, expires_in: seconds, scope }: Tokens): string {
  const format = token.split('.').length === 3 ? 'JWT' : 'opaque';
  return [`${format} token`, seconds && `for ${seconds} s`, scope && `with ${scope}`]
    .filter(Boolean)
    .join(' ');
}
