import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { verifyWebhook } from '@clerk/backend/webhooks';
import { describe, expect, it } from '@jest/globals';
import type { LocalClerk } from '../../src/local-clerk/index.js';
import { afterThisTest, ALICE, BOB, startWithSdk } from './local-clerk.fixture.js';

/** Answers each delivery with the status that `answer` gives, or never. */
async function receiveFrom(clerk: LocalClerk, answer: (count: number) => number | 'never') {
  const received: Request[] = [];
  const server = createServer(async (request, response) => {
    const headers = request.headers as Record<string, string>;
    received.push(new Request(url, { method: 'POST', headers, body: await text(request) }));
    const status = answer(received.length);
    if (status !== 'never') response.writeHead(status).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterThisTest(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  clerk.webhooks.sendTo(url);
  return { received, server };
}

const verify = (clerk: LocalClerk, request: Request) =>
  verifyWebhook(request, { signingSecret: clerk.webhookSecret });

describe('webhooks', () => {
  it('announce every later change, in order and signed', async () => {
    const { clerk } = await startWithSdk();
    const { received } = await receiveFrom(clerk, () => 200);

    const { id: userId } = clerk.users.create({ firstName: 'Zoë' });
    const { id: orgId } = clerk.organizations.create({ createdBy: userId });
    clerk.organizations.update(orgId, { name: 'Renamed' });
    clerk.memberships.update({ orgId, userId, role: 'org:member' });
    clerk.memberships.delete({ orgId, userId });
    clerk.sessions.end(clerk.sessions.create({ userId }).id);
    clerk.sessions.remove(clerk.sessions.create({ userId }).id);
    clerk.sessions.create({ userId });
    clerk.users.ban(userId);
    clerk.organizations.delete(orgId);
    clerk.users.delete(userId);
    await clerk.webhooks.settled();

    const events = await Promise.all(received.map((request) => verify(clerk, request)));
    expect(events.map(({ type }) => type)).toEqual([
      'user.created',
      'organization.created',
      'organizationMembership.created',
      'organization.updated',
      'organizationMembership.updated',
      'organizationMembership.deleted',
      'session.created',
      'session.ended',
      'session.created',
      'session.removed',
      'session.created',
      'user.updated',
      'session.revoked',
      'organization.deleted',
      'user.deleted',
    ]);
    expect(events).toEqual(clerk.webhooks.events.slice(-events.length));
  });

  it('follow a subscription through its statuses and plans', async () => {
    const { clerk } = await startWithSdk();
    const eventsOf = (plan: string, status?: 'past_due' | 'canceled') => {
      const seen = clerk.webhooks.events.length;
      clerk.subscriptions.set({ orgId: ALICE.orgId, plan, status });
      return clerk.webhooks.events
        .slice(seen)
        .map(({ type }) => type)
        .join(' ');
    };
    expect(eventsOf('pro')).toBe('subscription.created subscriptionItem.active');
    expect(eventsOf('pro', 'past_due')).toBe('subscription.pastDue subscriptionItem.pastDue');
    expect(eventsOf('max')).toBe(
      'subscriptionItem.ended subscription.active subscriptionItem.active',
    );
    expect(eventsOf('max', 'canceled')).toBe('subscription.updated subscriptionItem.canceled');
  });

  it('date a departure and a rejoin in order, however quickly they come', async () => {
    const { clerk } = await startWithSdk();
    for (let round = 0; round < 10; round++) {
      clerk.memberships.delete(BOB);
      clerk.memberships.create(BOB);
      clerk.memberships.update({ ...BOB, role: 'org:admin' });
    }
    const times = clerk.webhooks.events.slice(-30).map(({ timestamp }) => timestamp);
    expect(times).toEqual([...new Set(times)].sort((a, b) => a - b));
  });

  it.each([
    ['until the receiver accepts', (count: number) => (count < 2 ? 500 : 200), 2],
    ['only a few times', () => 500, 4],
  ])('are retried under the same id %s', async (_name, answer, attempts) => {
    const { clerk } = await startWithSdk({});
    const { received } = await receiveFrom(clerk, answer);
    clerk.users.create();
    await clerk.webhooks.settled();
    expect(received).toHaveLength(attempts);
    expect(new Set(received.map(({ headers }) => headers.get('svix-id'))).size).toBe(1);
  });

  it('are dropped on closing, even when the receiver hangs', async () => {
    const { clerk } = await startWithSdk({});
    const { server } = await receiveFrom(clerk, () => 'never');
    let arrivals = 0;
    server.on('request', () => arrivals++);
    clerk.users.create();
    clerk.users.create();
    await once(server, 'request');
    await clerk.close();
    expect(arrivals).toBe(1);
  });

  it('can be signed by a test, for any time', async () => {
    const { clerk } = await startWithSdk();
    const body = JSON.stringify(clerk.webhooks.events[0]);
    const signedAt = (at?: Date) => {
      const headers = clerk.webhooks.headersFor(body, { at });
      return verify(clerk, new Request(clerk.url, { method: 'POST', body, headers }));
    };
    expect((await signedAt()).type).toBe('user.created');
    await expect(signedAt(new Date(Date.now() - 600_000))).rejects.toThrow('too old');
  });
});
