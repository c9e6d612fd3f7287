import { describe, expect, it } from '@jest/globals';
import { decodeJwt } from 'jose';
import * as oidc from 'openid-client';
import request from 'supertest';
import { later } from '../support/clock.js';
import { clerk, discover, newClient } from './oauth.fixture.js';

const INVALID_GRANT = { status: 400, error: 'invalid_grant' };
const INVALID_CLIENT = { status: 401, error: 'invalid_client' };

describe('the code flow, driven by openid-client', () => {
  it.each([
    ['a public client', { public: true }, undefined],
    ['a secret sent by Basic', { clientSecret: 'a b+c:%é' }, oidc.ClientSecretBasic],
    ['a secret in the body, with opaque tokens', { format: 'opaque' }, oidc.ClientSecretPost],
  ] as const)('works for %s', async (_name, options, auth) => {
    const { clientId, config, authorize } = await newClient(options, auth);
    const tokens = await (await authorize({ nonce: 'once' })).exchange({ expectedNonce: 'once' });

    const about = { sub: 'user_alice', email: 'alice@example.com' };
    expect(tokens).toMatchObject({ scope: 'openid email read:tasks', expires_in: 86_400 });
    expect(tokens.access_token).toMatch('format' in options ? /^oat_/ : /^eyJ/);
    expect(tokens.claims()).toMatchObject({ ...about, aud: clientId });
    const refreshed = await oidc.refreshTokenGrant(config, tokens.refresh_token!);
    expect(await oidc.fetchUserInfo(config, refreshed.access_token, about.sub)).toMatchObject(
      about,
    );
  });

  it('works without PKCE for a confidential client, with default scopes and no ID token', async () => {
    const { exchange } = await (await newClient()).authorize({ code_challenge: '', scope: '' });
    const tokens = await exchange({ pkceCodeVerifier: undefined });
    expect([tokens.scope, tokens.id_token]).toEqual(['profile email', undefined]);
  });

  it.each([
    ['a wrong verifier', {}, oidc.randomPKCECodeVerifier()],
    ['no verifier', {}, undefined],
    ['a verifier without a challenge', { code_challenge: '' }, oidc.randomPKCECodeVerifier()],
  ])('refuses %s', async (_name, params, pkceCodeVerifier) => {
    const { exchange } = await (await newClient()).authorize(params);
    await expect(exchange({ pkceCodeVerifier })).rejects.toMatchObject(INVALID_GRANT);
  });

  it('refuses a wrong or missing secret and another client, and keeps the code', async () => {
    const { clientId, authorize } = await newClient();
    const { exchange } = await authorize();
    for (const auth of [oidc.ClientSecretBasic('no'), oidc.ClientSecretPost('no'), oidc.None()]) {
      await expect(exchange({}, await discover(clientId, auth))).rejects.toMatchObject(
        INVALID_CLIENT,
      );
    }
    await expect(exchange({}, (await newClient()).config)).rejects.toMatchObject(INVALID_GRANT);
    await expect(exchange()).resolves.toHaveProperty('access_token');
  });

  it('refuses another redirect URI', async () => {
    const { callback, exchange } = await (await newClient()).authorize();
    callback.pathname = '/other';
    await expect(exchange()).rejects.toMatchObject(INVALID_GRANT);
  });

  it('takes a code for ten minutes', async () => {
    const { exchange } = await (await newClient()).authorize();
    await expect(later(601, exchange)).rejects.toMatchObject(INVALID_GRANT);
    await expect(later(540, exchange)).resolves.toHaveProperty('access_token');
  });

  it('takes a code once, and revokes its tokens when it comes again', async () => {
    const { config, authorize } = await newClient({ format: 'opaque' });
    const { exchange } = await authorize();
    const { access_token } = await exchange();
    await expect(exchange()).rejects.toMatchObject(INVALID_GRANT);
    expect(await oidc.tokenIntrospection(config, access_token)).toEqual({ active: false });
  });

  it('refuses JSON and other grants in the shape of RFC 6749', async () => {
    const post = (type: string, grant_type: string) =>
      request(clerk.url)
        .post('/oauth/token')
        .type(type)
        .send({ client_id: 'demo-public', grant_type });
    await post('json', 'refresh_token').expect(400, /"invalid_request".*urlencoded/);
    await post('form', 'refresh_token').expect(400, /refresh_token is required/);
    await post('form', 'client_credentials')
      .expect(400, /unsupported_grant_type/)
      .expect('cache-control', 'no-store');
  });
});

describe('a refresh token', () => {
  it('works once, and its return ends its successors', async () => {
    const { config, signIn } = await newClient();
    const first = (await signIn()).refresh_token!;
    const second = (await oidc.refreshTokenGrant(config, first)).refresh_token!;
    await expect(oidc.refreshTokenGrant(config, first)).rejects.toMatchObject(INVALID_GRANT);
    await expect(oidc.refreshTokenGrant(config, second)).rejects.toMatchObject(INVALID_GRANT);
  });

  it('narrows one access token, and never widens', async () => {
    const { config, signIn } = await newClient();
    const first = (await signIn({ scope: 'email user:org:read' })).refresh_token!;
    const wider = oidc.refreshTokenGrant(config, first, { scope: 'email admin' });
    await expect(wider).rejects.toMatchObject({ error: 'invalid_scope' });

    const narrow = await oidc.refreshTokenGrant(config, first, { scope: 'email' });
    expect(decodeJwt(narrow.access_token).scope).toBe('email');
    expect(decodeJwt(narrow.access_token)).not.toHaveProperty('org_id');
    const full = await oidc.refreshTokenGrant(config, narrow.refresh_token!);
    expect(decodeJwt(full.access_token)).toMatchObject({
      scope: 'email user:org:read',
      org_id: 'org_acme',
    });
  });

  it('is no access token, nor the reverse, and serves no other client or banned user', async () => {
    const { id } = clerk.users.create();
    const { config, signIn } = await newClient({ format: 'opaque' });
    const { access_token, refresh_token = '' } = await signIn({}, { user_id: id });
    const other = (await newClient()).config;

    await request(clerk.url)
      .get('/oauth/userinfo')
      .auth(refresh_token, { type: 'bearer' })
      .expect(401);
    await expect(oidc.refreshTokenGrant(config, access_token)).rejects.toMatchObject(INVALID_GRANT);
    await expect(oidc.refreshTokenGrant(other, refresh_token)).rejects.toMatchObject(INVALID_GRANT);
    clerk.users.ban(id);
    await expect(oidc.refreshTokenGrant(config, refresh_token)).rejects.toMatchObject({
      error_description: expect.stringContaining('banned'),
    });
  });
});

describe('revocation and token_info', () => {
  it.each(['access_token', 'refresh_token'] as const)(
    'of the %s end the grant, for its own client alone',
    async (kind) => {
      const { clientId, config, signIn } = await newClient({ format: 'opaque' });
      const tokens = await signIn({ scope: 'user:org:read' });
      const info = (as = config) => oidc.tokenIntrospection(as, tokens.access_token);
      const other = (await newClient()).config;

      await oidc.tokenRevocation(other, tokens[kind]!);
      expect(await info(other)).toEqual({ active: false });
      expect(await info()).toMatchObject({ active: true, client_id: clientId, org_id: 'org_acme' });

      await oidc.tokenRevocation(config, tokens[kind]!);
      expect(await info()).toEqual({ active: false });
      await expect(oidc.refreshTokenGrant(config, tokens.refresh_token!)).rejects.toMatchObject(
        INVALID_GRANT,
      );
    },
  );

  it('cannot revoke a JWT, and tell a public client nothing', async () => {
    const { config, signIn } = await newClient({ public: true });
    const { access_token } = await signIn();
    await expect(oidc.tokenRevocation(config, access_token)).rejects.toMatchObject({
      error: 'unsupported_token_type',
    });
    await expect(oidc.tokenIntrospection(config, access_token)).rejects.toMatchObject(
      INVALID_CLIENT,
    );
  });
});
