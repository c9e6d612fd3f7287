import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { verifyToken } from '@clerk/backend';
import { describe, expect, it } from '@jest/globals';
import request from 'supertest';
import { afterThisTest, ALICE, ids, refusal, startWithSdk } from './local-clerk.fixture.js';

async function until(condition: () => boolean) {
  while (!condition()) await sleep(5);
}

describe('the server', () => {
  it('wants its own secret key and a loopback Host', async () => {
    const { clerk } = await startWithSdk({});
    const jwks = (key: string) => request(clerk.url).get('/v1/jwks').auth(key, { type: 'bearer' });

    expect((await jwks(clerk.secretKey)).status).toBe(200);
    expect((await jwks('sk_test_other')).status).toBe(401);
    expect((await request(clerk.url).get('/v1/users')).status).toBe(401);
    expect((await request(clerk.url).post('/local/tokens')).status).toBe(401);
    expect((await jwks(clerk.secretKey).set('Host', 'localhost.example.com')).status).toBe(403);
  });

  it.each([
    ['/v1/users', '{', 400],
    ['/v1/users', '{"email_address":["nobody"]}', 422],
    ['/v1/users/%E0/ban', '', 400],
    ['/v1/nothing', '', 404],
  ])("answers POST %s %s with an error in Clerk's shape", async (path, body, status) => {
    const { call } = await startWithSdk({});
    const response = await call(path, { method: 'POST', body });
    expect(response.status).toBe(status);
    expect(response.headers.get('content-type')).toBe('application/json');
    expect(await response.json()).toMatchObject({ errors: [{ code: expect.any(String) }] });
  });
});

describe('faults', () => {
  it.each([
    ['error', refusal(500, 'internal_clerk_error')],
    ['rate-limit', { status: 429, retryAfter: 7 }],
    ['disconnect', { clerkError: true, status: undefined }],
  ] as const)('%s hits matching requests, as often as asked', async (mode, error) => {
    const { clerk, sdk } = await startWithSdk();
    const getAlice = () => sdk.users.getUser(ALICE.userId);
    clerk.fault({ mode, path: /users/g, times: 2, retryAfterSeconds: 7 });

    await sdk.organizations.getOrganizationList({ limit: 1 });
    await expect(getAlice()).rejects.toMatchObject(error);
    await expect(getAlice()).rejects.toMatchObject(error);
    expect((await getAlice()).id).toBe(ALICE.userId);
    expect(clerk.requests).toHaveLength(4);
    expect(clerk.requests[0]).toEqual({ method: 'GET', path: '/v1/organizations' });
  });

  it('holds a request until recovery', async () => {
    const { clerk, sdk } = await startWithSdk();
    clerk.fault({ mode: 'hang' });
    const held = sdk.users.getUser(ALICE.userId);
    await until(() => clerk.requests.length === 1);
    clerk.users.update(ALICE.userId, { firstName: 'Later' });
    clerk.recover();
    expect((await held).firstName).toBe('Later');
  });

  it('closes while a request hangs', async () => {
    const { clerk, call } = await startWithSdk({});
    clerk.fault({ mode: 'hang' });
    const dropped = expect(call('/v1/jwks')).rejects.toThrow('fetch failed');
    await until(() => clerk.requests.length === 1);
    await clerk.close();
    await dropped;
  });
});

describe('a state directory', () => {
  function temporaryDirectory() {
    const directory = mkdtempSync(join(tmpdir(), 'local-clerk-'));
    afterThisTest(() => rmSync(directory, { recursive: true }));
    return directory;
  }

  it('keeps keys, secrets and data privately, and seeds the demo once', async () => {
    const stateDir = temporaryDirectory();
    const { clerk: before } = await startWithSdk({ stateDir, demo: true });
    await before.rotateKey();
    const token = await before.sessionToken(ALICE);
    before.users.delete('user_eve');
    await before.close();

    const { clerk, sdk, access } = await startWithSdk({ stateDir, demo: true });
    expect([clerk.secretKey, clerk.webhookSecret]).toEqual([
      before.secretKey,
      before.webhookSecret,
    ]);
    const { sid } = await verifyToken(token, access);
    expect((await sdk.sessions.getSession(sid)).status).toBe('active');
    expect(ids(await sdk.users.getUserList())).toEqual(['user_bob', 'user_alice', 'user_admin']);
    const modes = readdirSync(stateDir).map((name) => statSync(join(stateDir, name)).mode & 0o777);
    expect(modes).toEqual([0o600, 0o600, 0o600]);
  });

  it('is saved without waiting for a close', async () => {
    const stateDir = temporaryDirectory();
    const { clerk } = await startWithSdk({ stateDir });
    for (let count = 0; count < 3000; count++) clerk.users.create();
    await until(() => readdirSync(stateDir).includes('data.json'));

    const { sdk } = await startWithSdk({ stateDir });
    expect(await sdk.users.getCount()).toBe(3000);
  });

  it('names a damaged file', async () => {
    const stateDir = temporaryDirectory();
    writeFileSync(join(stateDir, 'data.json'), '{');
    await expect(startWithSdk({ stateDir })).rejects.toThrow('data.json is not valid JSON');
  });
});
