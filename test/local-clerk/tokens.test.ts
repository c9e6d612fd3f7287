import { verifyToken, type ClerkClient } from '@clerk/backend';
import { describe, expect, it } from '@jest/globals';
import { decodeJwt, decodeProtectedHeader } from 'jose';
import { ALICE, BOB, startWithSdk } from './local-clerk.fixture.js';

async function authenticate(sdk: ClerkClient, token: string) {
  const request = new Request('http://localhost', {
    headers: { authorization: `Bearer ${token}` },
  });
  return (await sdk.authenticateRequest(request)).toAuth()!;
}

describe('session tokens', () => {
  it.each([1, 2] as const)('version %i carries the rights the SDK decodes', async (version) => {
    const { clerk, sdk } = await startWithSdk();
    const custom = ['org:projects:read', 'org:tasks:manage', 'org:tasks:read'];
    clerk.memberships.update({ ...ALICE, permissions: [...custom, 'org:sys_profile:manage'] });

    const auth = await authenticate(sdk, await clerk.sessionToken({ ...ALICE, version }));

    expect(auth).toMatchObject({ ...ALICE, orgRole: 'org:admin', orgSlug: 'acme' });
    expect([...auth.orgPermissions!].sort()).toEqual(custom);
    expect(auth.sessionClaims).toMatchObject({ iss: clerk.issuer, email: 'alice@example.com' });
    expect(auth.has({ reverification: 'strict' })).toBe(true);
  });

  it('carries the plan while it runs', async () => {
    const { clerk } = await startWithSdk();
    const planWhen = async (terms: { status?: 'canceled'; periodEnd?: Date }) => {
      clerk.subscriptions.set({ orgId: ALICE.orgId, plan: 'pro', ...terms });
      return decodeJwt(await clerk.sessionToken(ALICE)).pla;
    };
    expect(await planWhen({})).toBe('o:pro');
    expect(await planWhen({ status: 'canceled' })).toBe('o:pro');
    expect(await planWhen({ status: 'canceled', periodEnd: new Date(1000) })).toBeUndefined();
  });

  it('reuses the active session and replaces a revoked one', async () => {
    const { clerk } = await startWithSdk();
    const sid = async () => decodeJwt(await clerk.sessionToken(BOB)).sid as string;
    const first = await sid();
    expect(await sid()).toBe(first);
    clerk.sessions.revoke(first);
    expect(await sid()).not.toBe(first);
  });

  it('lets a test change or remove any claim and header', async () => {
    const { clerk, access } = await startWithSdk();
    const token = await clerk.sessionToken({
      ...BOB,
      claims: { sid: undefined, sts: 'pending' },
      header: { cat: undefined, kid: 'other' },
    });
    expect(decodeJwt(token)).not.toHaveProperty('sid');
    expect(decodeJwt(token).sts).toBe('pending');
    expect(decodeProtectedHeader(token)).toEqual({ alg: 'RS256', typ: 'JWT', kid: 'other' });

    const expired = await clerk.sessionToken({ ...BOB, expiresInSeconds: -60 });
    await expect(verifyToken(expired, access)).rejects.toMatchObject({ reason: 'token-expired' });
  });

  it('refuses an unknown user, a non-member and a banned user', async () => {
    const { clerk } = await startWithSdk();
    clerk.users.ban(BOB.userId);
    await expect(clerk.sessionToken({ userId: 'user_x' })).rejects.toThrow('No user has the id');
    await expect(clerk.sessionToken({ ...BOB, userId: 'user_eve' })).rejects.toThrow(
      'not a member',
    );
    await expect(clerk.sessionToken(BOB)).rejects.toThrow('banned');
  });

  it('publishes an old key only when asked to keep it', async () => {
    const { clerk, access, call } = await startWithSdk();
    const verify = (token: string) => verifyToken(token, { ...access, skipJwksCache: true });
    const old = await clerk.sessionToken(BOB);

    await clerk.rotateKey({ keepOld: true });
    expect((await verify(old)).sub).toBe(BOB.userId);

    await clerk.rotateKey();
    const fresh = await clerk.sessionToken(BOB);
    expect((await verify(fresh)).sub).toBe(BOB.userId);
    expect((await verifyToken(fresh, { jwtKey: clerk.publicKeyPem })).sub).toBe(BOB.userId);
    await expect(verifyToken(old, { jwtKey: clerk.publicKeyPem })).rejects.toThrow('signature');
    const { kid } = decodeProtectedHeader(fresh);
    expect(await (await call('/v1/jwks')).json()).toMatchObject({ keys: [{ kid }] });
  });
});

describe('POST /local/tokens', () => {
  const post = (body: object) => ({ method: 'POST', body: JSON.stringify(body) });

  it.each([
    ['user_alice', 'org_acme'],
    ['alice', 'acme'],
    ['Alice@example.com', 'acme'],
  ])('finds %s in %s', async (user, org) => {
    const { sdk, call } = await startWithSdk();
    const response = await call('/local/tokens', post({ user, org, expiresInSeconds: 3600 }));
    const auth = await authenticate(sdk, ((await response.json()) as { jwt: string }).jwt);
    expect(auth).toMatchObject({ ...ALICE, orgPermissions: ['org:reports:read'] });
    expect(auth.sessionClaims!.exp - auth.sessionClaims!.iat).toBe(3600);
  });

  it.each([
    [{ user: 'mallory' }, 404, 'admin, alice, bob, eve'],
    [{ user: 'bob', org: 'globex' }, 404, 'Choices: acme'],
    [{ user: 'eve', org: 'acme' }, 404, 'Choices: none'],
    [{ user: 'bob', expiresInSeconds: 86_401 }, 422, '86400'],
    [{}, 422, 'user is required'],
  ])('explains what is wrong with %j', async (body, status, explanation) => {
    const { call } = await startWithSdk();
    const response = await call('/local/tokens', post(body));
    expect(response.status).toBe(status);
    expect(await response.text()).toContain(explanation);
  });
});
