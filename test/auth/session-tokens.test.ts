import { createHmac, generateKeyPairSync, sign } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import type { SessionTokenOptions } from '../../src/local-clerk/index.js';
import { expectProblem } from '../support/caller.js';
import { later } from '../support/clock.js';
import { FRONTEND, useDocket } from '../support/docket.js';

const docket = useDocket();
const seconds = (fromNow: number) => Math.floor(Date.now() / 1000) + fromNow;
const encode = (json: unknown) => Buffer.from(JSON.stringify(json)).toString('base64url');
const callMe = (token: string) => docket.withToken(token).get('/api/me');

function tokenWith(options: Partial<SessionTokenOptions> = {}): Promise<string> {
  return docket.clerk.sessionToken({ userId: docket.clerk.users.create().id, ...options });
}

describe('an accepted token', () => {
  it.each([1, 2] as const)('gives the user and organisation from v%d claims', async (version) => {
    const { id: userId } = docket.clerk.users.create({ email: `v${version}@example.com` });
    const { id: orgId } = docket.clerk.organizations.create();
    docket.clerk.memberships.create({ orgId, userId, role: 'org:admin' });
    const { id: sessionId } = docket.clerk.sessions.create({ userId });
    const caller = await docket.signIn({ userId, orgId, sessionId, version, azp: FRONTEND });

    expect(await caller.read('/api/me')).toEqual({
      userId,
      email: `v${version}@example.com`,
      sessionId,
      role: 'user',
      orgId,
      orgRole: 'org:admin',
      orgPermissions: ['org:reports:read'],
      scopes: null,
    });
  });

  it("unpacks permission masks, skipping the user's own and malformed features", async () => {
    const o = { id: 'org_1', rol: 'member', per: 'manage,read', fpm: '3,2' };
    const token = await tokenWith({ claims: { o, fea: 'u:export,o:tasks,odd,uo:projects' } });
    expect((await callMe(token)).body.orgPermissions).toEqual([
      'org:tasks:manage',
      'org:tasks:read',
      'org:projects:read',
    ]);
  });

  it('takes the role from metadata, never from what users can write', async () => {
    const admin = { role: 'admin' };
    const forged = await tokenWith({ claims: { unsafe_metadata: admin, role: 'admin' } });
    const real = await tokenWith({ claims: { metadata: admin } });
    expect((await callMe(forged)).body.role).toBe('user');
    expect((await callMe(real)).body.role).toBe('admin');
  });

  it('may lack azp, as from a mobile app, and cat', async () => {
    await callMe(
      await tokenWith({ claims: { azp: undefined }, header: { cat: undefined } }),
    ).expect(200);
  });

  it.each(['bearer', 'BEARER', 'Bearer  '])('may follow "%s"', async (scheme) => {
    const header = `${scheme} ${await tokenWith()}`;
    await docket.anonymous.get('/api/me').set('authorization', header).expect(200);
  });

  it('is not remembered past its expiry', async () => {
    const token = await tokenWith({ expiresInSeconds: 60 });
    await callMe(token).expect(200);
    expectProblem(await later(70, () => callMe(token)), 401, 'token_expired');
  });
});

describe('a refused token', () => {
  it.each<[string, Partial<SessionTokenOptions>, string]>([
    ['another origin', { azp: 'https://evil.example.com' }, 'token_wrong_origin'],
    ['a longer origin', { azp: `${FRONTEND}.evil.example` }, 'token_wrong_origin'],
    ['another issuer', { claims: { iss: 'https://other.example.com' } }, 'token_wrong_issuer'],
    ['no issuer', { claims: { iss: undefined } }, 'token_wrong_issuer'],
    ['expired', { claims: { exp: seconds(-30) } }, 'token_expired'],
    ['no expiry', { claims: { exp: undefined } }, 'token_invalid'],
    ['not before', { claims: { nbf: seconds(600) } }, 'token_not_yet_valid'],
    ['issued in the future', { claims: { iat: seconds(600) } }, 'token_not_yet_valid'],
    ['pending', { claims: { sts: 'pending' } }, 'session_pending'],
    ['an ID token', { claims: { sid: undefined }, header: { cat: undefined } }, 'token_wrong_type'],
    ['a template', { header: { cat: 'cl_B7d4PD222AAA' } }, 'token_wrong_type'],
    ['a machine', { header: { cat: 'cl_B7d4PD333AAA' } }, 'token_wrong_type'],
    ['a machine without cat', { claims: { sub: 'mch_1' } }, 'token_wrong_type'],
    ['a NUL in its subject', { claims: { sub: 'user_\0' } }, 'token_wrong_type'],
    ['a user as its organisation', { claims: { o: { id: 'user_victim' } } }, 'token_invalid'],
    ['an unknown key', { header: { kid: 'ins_unknown' } }, 'token_invalid'],
  ])('%s', async (_, options, code) => {
    const response = await callMe(await tokenWith(options));
    expectProblem(response, 401, code);
    expect(response.headers['www-authenticate']).toMatch(/^Bearer .*error="invalid_token"/);
  });

  it('signed with another key or algorithm', async () => {
    const [header = '', payload, signature] = (await tokenWith()).split('.');
    const signed = (alg: string, signWith: (data: Buffer) => Buffer) => {
      const data = `${encode({ ...JSON.parse(Buffer.from(header, 'base64url').toString()), alg })}.${payload}`;
      return `${data}.${signWith(Buffer.from(data)).toString('base64url')}`;
    };
    const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });

    for (const token of [
      signed('RS256', (data) => sign('sha256', data, privateKey)),
      signed('HS256', (data) =>
        createHmac('sha256', docket.clerk.publicKeyPem).update(data).digest(),
      ),
      signed('none', () => Buffer.alloc(0)),
      `${header}.${encode({ sub: 'user_admin', sid: 'sess_1', exp: seconds(60) })}.${signature}`,
    ]) {
      expectProblem(await callMe(token), 401, 'token_invalid');
    }
  });

  it('in a cookie, a query or another scheme', async () => {
    const token = await tokenWith();
    for (const response of [
      await docket.anonymous.get('/api/me').set('cookie', `__session=${token}`),
      await docket.anonymous.get(`/api/me?access_token=${token}`),
      await docket.anonymous.get('/api/me').set('authorization', token),
      await docket.anonymous.get('/api/me').set('authorization', `Basic ${token}`),
    ]) {
      expectProblem(response, 401, 'token_missing');
      expect(response.headers['www-authenticate']).not.toContain('error=');
    }
    expect(docket.logs.join()).not.toContain(token);
  });

  it('of any malformed shape', async () => {
    const [realHeader, realPayload] = (await tokenWith()).split('.');
    const part = fc.oneof(
      fc.jsonValue().map(encode),
      fc.stringMatching(/^[!-~]{0,20}$/),
      fc.constantFrom(encode(null), realHeader, realPayload),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(part, { minLength: 2, maxLength: 4 }), async (parts) => {
        expectProblem(await callMe(parts.join('.')), 401, 'token_invalid');
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});
