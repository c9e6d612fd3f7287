import { verifyToken } from '@clerk/backend';
import { describe, expect, it } from '@jest/globals';
import { ALICE, BOB, ids, refusal, startWithSdk } from './local-clerk.fixture.js';

const NOT_FOUND = refusal(404, 'resource_not_found');
const organizationId = ALICE.orgId;

describe('users', () => {
  it('are created, changed and deleted', async () => {
    const { sdk } = await startWithSdk({});
    const params = { emailAddress: ['Ann@example.com'], password: 'correct horse' };
    const { id, updatedAt } = await sdk.users.createUser(params);
    const taken = refusal(422, 'form_identifier_exists');
    await expect(sdk.users.createUser(params)).rejects.toMatchObject(taken);

    const user = await sdk.users.updateUser(id, { firstName: 'Ann' });
    expect([user.firstName, user.primaryEmailAddress?.emailAddress]).toEqual([
      'Ann',
      'ann@example.com',
    ]);
    expect(user.updatedAt).toBeGreaterThan(updatedAt);
    const verify = (password: string) => sdk.users.verifyPassword({ userId: id, password });
    expect(await verify(params.password)).toEqual({ verified: true });
    await expect(verify('wrong')).rejects.toMatchObject(refusal(422, 'incorrect_password'));

    await sdk.users.deleteUser(id);
    await expect(sdk.users.getUser(id)).rejects.toMatchObject(NOT_FOUND);
    expect((await sdk.users.createUser(params)).id).not.toBe(id);
  });

  it('have their metadata merged deeply or replaced', async () => {
    const { clerk, sdk } = await startWithSdk({});
    const { id } = clerk.users.create({
      publicMetadata: { role: 'admin', ui: { theme: 'dark', font: 'serif' } },
      privateMetadata: { note: 'kept' },
    });
    const merged = await sdk.users.updateUserMetadata(id, {
      publicMetadata: { role: null, ui: { theme: 'light' } },
    });
    expect(merged.publicMetadata).toEqual({ ui: { theme: 'light', font: 'serif' } });

    const replaced = await sdk.users.replaceUserMetadata(id, { publicMetadata: { a: 1 } });
    expect([replaced.publicMetadata, replaced.privateMetadata]).toEqual([
      { a: 1 },
      { note: 'kept' },
    ]);
  });

  it('are paged newest first, by offset or cursor', async () => {
    const { clerk, sdk } = await startWithSdk({});
    const created = Array.from({ length: 25 }, () => clerk.users.create().id);
    const newestFirst = created.toReversed();

    const first = await sdk.users.getUserList();
    expect([ids(first), first.totalCount]).toEqual([newestFirst.slice(0, 10), 25]);
    expect(ids(await sdk.users.getUserList({ offset: 20 }))).toEqual(newestFirst.slice(20));
    const cursor = { orderBy: '+created_at', startingAfter: created[19] } as const;
    expect(ids(await sdk.users.getUserList(cursor))).toEqual(created.slice(20));
    for (const params of [{ limit: 501 }, { ...cursor, offset: 1 }]) {
      await expect(sdk.users.getUserList(params)).rejects.toMatchObject({ status: 422 });
    }
  });

  it('are filtered, and a filter that is not imitated is refused', async () => {
    const { sdk } = await startWithSdk();
    const list = async (params: Parameters<typeof sdk.users.getUserList>[0]) =>
      ids(await sdk.users.getUserList({ orderBy: 'email_address', ...params }));

    expect(await list({ userId: ['user_eve', 'user_bob', 'user_x'] })).toEqual([
      'user_bob',
      'user_eve',
    ]);
    expect(await list({ emailAddress: ['EVE@example.com'] })).toEqual(['user_eve']);
    expect(await list({ organizationId: [organizationId], userId: ['-user_bob'] })).toEqual([
      'user_alice',
    ]);
    expect(await list({ query: 'ALI' })).toEqual(['user_alice']);
    const unknown = refusal(422, 'form_param_unknown');
    await expect(list({ phoneNumber: ['+15555550100'] })).rejects.toMatchObject(unknown);
  });
});

describe('organisations', () => {
  it('are created with an admin, changed, listed and deleted with their memberships', async () => {
    const { sdk } = await startWithSdk();
    const { organizations } = sdk;
    const userId = 'user_eve';
    const { id } = await organizations.createOrganization({ name: 'G', createdBy: userId });
    await organizations.updateOrganization(id, { name: 'Globex', slug: 'globex' });
    await organizations.updateOrganizationMetadata(id, { publicMetadata: { tier: 1 } });

    const found = await organizations.getOrganization({
      slug: 'globex',
      includeMembersCount: true,
    });
    expect(found).toMatchObject({
      id,
      name: 'Globex',
      membersCount: 1,
      publicMetadata: { tier: 1 },
    });
    expect(ids(await organizations.getOrganizationList())).toEqual([id, organizationId]);
    expect(ids(await organizations.getOrganizationList({ query: 'acm' }))).toEqual([
      organizationId,
    ]);
    const { data } = await sdk.users.getOrganizationMembershipList({ userId });
    expect(data).toMatchObject([{ role: 'org:admin', organization: { id } }]);

    await organizations.deleteOrganization(id);
    await expect(organizations.getOrganization({ organizationId: id })).rejects.toMatchObject(
      NOT_FOUND,
    );
    expect((await organizations.getInstanceOrganizationMembershipList({})).totalCount).toBe(2);
  });

  it('gain, promote and lose members', async () => {
    const { sdk } = await startWithSdk();
    const { organizations } = sdk;
    const eve = { organizationId, userId: 'user_eve' };
    const join = (role = 'org:member') =>
      organizations.createOrganizationMembership({ ...eve, role });
    const listEve = () =>
      organizations.getOrganizationMembershipList({ ...eve, userId: [eve.userId] });

    await expect(join('boss')).rejects.toMatchObject({ status: 422 });
    const first = await join();
    await expect(join()).rejects.toMatchObject(refusal(400, 'already_a_member_in_organization'));
    await organizations.updateOrganizationMembership({ ...eve, role: 'org:admin' });
    expect((await listEve()).data).toMatchObject([
      { id: first.id, permissions: ['org:reports:read'], publicUserData: { userId: eve.userId } },
    ]);

    await organizations.deleteOrganizationMembership(eve);
    expect((await listEve()).totalCount).toBe(0);
    expect((await join()).id).not.toBe(first.id);
  });
});

describe('sessions', () => {
  it('give tokens until they are revoked', async () => {
    const { sdk, access, call } = await startWithSdk();
    const { id } = await sdk.sessions.createSession({ userId: BOB.userId });
    const { jwt } = await sdk.sessions.getToken(id);
    expect(await verifyToken(jwt, access)).toMatchObject({ sub: BOB.userId, sid: id });

    const bodiless = { method: 'POST', headers: { authorization: `Bearer ${access.secretKey}` } };
    expect((await call(`/v1/sessions/${id}/tokens`, bodiless)).status).toBe(200);

    expect((await sdk.sessions.revokeSession(id)).status).toBe('revoked');
    await expect(sdk.sessions.getToken(id)).rejects.toMatchObject({ status: 401 });
  });

  it('are revoked by a ban, which lifting it does not undo', async () => {
    const { clerk, sdk } = await startWithSdk();
    const { userId } = BOB;
    const { id } = clerk.sessions.create({ userId, activity: { city: 'Oslo' } });
    const active = () => sdk.sessions.getSessionList({ userId, status: 'active' });
    expect(ids(await active())).toEqual([id]);

    expect((await sdk.users.banUser(userId)).banned).toBe(true);
    expect((await sdk.users.unbanUser(userId)).banned).toBe(false);

    expect(ids(await active())).toEqual([]);
    const session = await sdk.sessions.getSession(id);
    expect(session).toMatchObject({ status: 'revoked', latestActivity: { city: 'Oslo' } });
  });
});

describe('billing and the instance', () => {
  it('reports a subscription, or 404 without one', async () => {
    const { clerk, sdk } = await startWithSdk();
    const ofBob = () => sdk.billing.getUserBillingSubscription(BOB.userId);
    const periodEnd = Date.UTC(2040, 0);
    clerk.subscriptions.set({ orgId: organizationId, plan: 'pro', status: 'canceled', periodEnd });

    expect(await sdk.billing.getOrganizationBillingSubscription(organizationId)).toMatchObject({
      status: 'active',
      subscriptionItems: [{ status: 'canceled', periodEnd, plan: { slug: 'pro' } }],
    });
    await expect(ofBob()).rejects.toMatchObject(NOT_FOUND);
    clerk.subscriptions.set({ userId: BOB.userId, plan: 'solo', status: 'past_due' });
    expect((await ofBob()).status).toBe('past_due');
  });

  it('names the instance', async () => {
    const { clerk, sdk } = await startWithSdk({});
    expect((await sdk.instance.get()).id).toBe(clerk.instanceId);
  });
});
