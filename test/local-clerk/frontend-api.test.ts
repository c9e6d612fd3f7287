import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { verifyToken } from '@clerk/backend';
import { describe, expect, it } from '@jest/globals';
import { FRONTEND, startWithFrontend } from './frontend.fixture.js';
import { afterThisTest, BOB, refusal } from './local-clerk.fixture.js';

const ACME = '/organizations/org_acme';

describe("the local Clerk's Frontend API", () => {
  it('signs in with the right password only, and mints tokens for the origin', async () => {
    const { newBrowser, access } = await startWithFrontend();
    const browser = newBrowser();
    expect(
      await browser.send('POST', '/client/sign_ins', { identifier: 'no@example.com' }),
    ).toMatchObject(refusal(422, 'form_identifier_not_found'));
    const { response } = await browser.send('POST', '/client/sign_ins', {
      identifier: 'Bob@Example.com',
    });
    const attempt = (password: string, from = browser) =>
      from.send('POST', `/client/sign_ins/${response.id}/attempt_first_factor`, { password });
    expect(await attempt('wrong')).toMatchObject(refusal(422, 'form_password_incorrect'));
    expect(await attempt('bob-demo-password', newBrowser())).toMatchObject({ status: 404 });

    const sid = (await attempt('bob-demo-password')).response.created_session_id;
    const { jwt } = await browser.send('POST', `/client/sessions/${sid}/tokens`);
    expect(await verifyToken(jwt, access)).toMatchObject({
      sub: 'user_bob',
      sid,
      azp: FRONTEND,
      o: { id: 'org_acme' },
    });
  });

  it('keeps a session to its own browser, and ends it at sign-out', async () => {
    const { newBrowser, clerk } = await startWithFrontend();
    const [bob, eve] = [newBrowser(), newBrowser()];
    const tokens = `/client/sessions/${await bob.signIn('bob')}/tokens`;
    await eve.signIn('eve');
    expect(await eve.send('POST', tokens)).toMatchObject(refusal(401, 'signed_out'));
    expect(await bob.send('POST', tokens)).toMatchObject({ status: 200 });

    await bob.send('DELETE', '/client/sessions');
    expect(await bob.send('POST', tokens)).toMatchObject(refusal(401, 'signed_out'));
    expect(clerk.webhooks.events.at(-1)).toMatchObject({ type: 'session.removed' });
  });

  it('does not sign a banned user in', async () => {
    const { newBrowser, clerk } = await startWithFrontend();
    clerk.users.ban('user_bob');
    const fields = { identifier: 'bob', password: 'bob-demo-password' };
    expect(await newBrowser().send('POST', '/client/sign_ins', fields)).toMatchObject(
      refusal(403, 'user_banned'),
    );
  });

  it.each([
    ['new@example.com', 'short', 'form_password_length_too_short'],
    ['not an address', 'long enough', 'form_param_value_invalid'],
    ['BOB@example.com', 'long enough', 'form_identifier_exists'],
  ])('refuses to sign up %s with "%s"', async (email_address, password, code) => {
    const { newBrowser } = await startWithFrontend();
    expect(
      await newBrowser().send('POST', '/client/sign_ups', { email_address, password }),
    ).toMatchObject(refusal(422, code));
  });

  it('switches workspace, but only to an organisation of the user', async () => {
    const { newBrowser, clerk, access } = await startWithFrontend();
    const browser = newBrowser();
    const session = `/client/sessions/${await browser.signIn('bob')}`;
    const { id } = clerk.organizations.create();
    const stranger = refusal(403, 'not_a_member_in_organization');
    expect(
      await browser.send('POST', `${session}/touch`, { active_organization_id: id }),
    ).toMatchObject(stranger);
    expect(await browser.send('POST', `${session}/tokens`, { organization_id: id })).toMatchObject(
      stranger,
    );

    await browser.send('POST', `${session}/touch`, { active_organization_id: '' });
    const { jwt } = await browser.send('POST', `${session}/tokens`);
    expect(await verifyToken(jwt, access)).not.toHaveProperty('o');
  });

  it("hands the session to the SDK's handshake, and to no other site", async () => {
    const { newBrowser, clerk, sdk } = await startWithFrontend();
    const browser = newBrowser();
    await browser.signIn('alice');
    const handshake = (to: string) =>
      browser.fetch(`/v1/client/handshake?redirect_url=${encodeURIComponent(to)}`);

    const location = (await handshake(`${FRONTEND}/dashboard`)).headers.get('location')!;
    const state = await sdk.authenticateRequest(new Request(location), {
      publishableKey: clerk.nextEnv.NEXT_PUBLIC_CLERK_PUBLISHABLE_KEY,
      authorizedParties: [FRONTEND],
    });
    expect(state.toAuth()).toMatchObject({ userId: 'user_alice', orgRole: 'org:admin' });
    for (const to of ['http://localhost:3999/', `${FRONTEND}@example.com/`, '/dashboard']) {
      expect((await handshake(to)).status).toBe(422);
    }
  });

  it("does not act on another origin's request", async () => {
    const { newBrowser, clerk } = await startWithFrontend();
    const browser = newBrowser();
    await browser.signIn('bob');
    const response = await browser.fetch(
      '/v1/client/sessions?_method=DELETE',
      { method: 'POST' },
      'http://localhost:3999',
    );
    expect([response.status, response.headers.get('access-control-allow-origin')]).toEqual([
      403,
      null,
    ]);
    expect(clerk.sessions.activeFor('user_bob')).toHaveLength(1);
  });

  it('lets only an admin manage an organisation, and keeps one admin', async () => {
    const { newBrowser, clerk } = await startWithFrontend();
    const [alice, bob, eve] = [newBrowser(), newBrowser(), newBrowser()];
    await Promise.all([alice.signIn('alice'), bob.signIn('bob'), eve.signIn('eve')]);
    expect(await eve.send('GET', `${ACME}/memberships`)).toMatchObject({ status: 403 });
    expect((await bob.send('GET', `${ACME}/memberships`)).response.total_count).toBe(2);
    for (const path of [
      `${ACME}/memberships/user_alice`,
      '/me/organization_memberships/org_acme',
    ]) {
      expect(await alice.send('DELETE', path)).toMatchObject(
        refusal(400, 'at_least_one_admin_needed'),
      );
    }

    const fields = { name: 'Renamed', role: 'org:admin', email_address: 'eve@example.com' };
    const changes = [
      ['PATCH', ACME],
      ['POST', `${ACME}/invitations/bulk`],
      ['PATCH', `${ACME}/memberships/user_eve`],
      ['DELETE', `${ACME}/memberships/user_eve`],
      ['DELETE', ACME],
    ] as const;
    for (const [method, path] of changes) {
      expect(await bob.send(method, path, fields)).toMatchObject(
        refusal(403, 'missing_organization_permission'),
      );
      expect(await alice.send(method, path, fields)).toMatchObject({ status: 200 });
    }
    expect(clerk.memberships.find(BOB)).toBeUndefined();
  });

  it('lets a user change their name and password, end their own sessions and leave', async () => {
    const { newBrowser, clerk, sdk } = await startWithFrontend();
    const [bob, laptop] = [newBrowser(), newBrowser()];
    await Promise.all([bob.signIn('bob'), laptop.signIn('bob')]);
    await bob.send('PATCH', '/me', { first_name: 'Robert' });
    expect(await sdk.users.getUser('user_bob')).toMatchObject({ firstName: 'Robert' });

    const { id } = clerk.sessions.create({ userId: 'user_eve' });
    expect(await bob.send('POST', `/me/sessions/${id}/revoke`)).toMatchObject({ status: 404 });
    const change = (current_password: string) =>
      bob.send('POST', '/me/change_password', {
        current_password,
        new_password: 'a better one',
        sign_out_of_other_sessions: 'true',
      });
    expect(await change('wrong')).toMatchObject(refusal(422, 'form_password_incorrect'));
    expect(await change('bob-demo-password')).toMatchObject({ status: 200 });
    expect(await laptop.send('GET', '/me')).toMatchObject({ status: 401 });

    await bob.send('DELETE', '/me');
    expect(clerk.webhooks.events.at(-1)).toMatchObject({ type: 'user.deleted' });
  });

  it('keeps private metadata from the browser, and says what it does not imitate', async () => {
    const { newBrowser } = await startWithFrontend();
    const browser = newBrowser();
    await browser.signIn('alice');
    const client = await (await browser.fetch('/v1/client')).text();
    expect(client).toContain('org_acme');
    expect(client).not.toContain('private_metadata');
    expect(await browser.send('POST', '/me/totp')).toMatchObject(refusal(422, 'not_imitated'));
  });

  it('serves the bundles from the folder it is given, and nothing beside them', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'docket-bundles-'));
    afterThisTest(() => rmSync(folder, { recursive: true }));
    for (const name of ['clerk-js', 'ui'])
      mkdirSync(join(folder, '@clerk', name, 'dist'), { recursive: true });
    writeFileSync(join(folder, '@clerk/ui/dist/ui.browser.js'), 'bundle');
    writeFileSync(join(folder, '@clerk/ui/package.json'), '{}');
    const browser = (await startWithFrontend(folder)).newBrowser();
    expect(await (await browser.fetch('/npm/@clerk/ui/dist/ui.browser.js')).text()).toBe('bundle');
    expect((await browser.fetch('/npm/@clerk/ui/dist/..%2fpackage.json')).ok).toBe(false);
  });
});
