import { randomUUID } from 'node:crypto';
import type { Caller } from '../../support/caller.js';
import { WEBHOOK_PATH } from '../../support/docket.js';
import type { Deployment } from './deployment.js';

export interface Write {
  path: string;
  headers: Record<string, string>;
  body: string;
  /** The titles of the tasks, or the ID of the user, that it stores. */
  marks: string[];
  /** Safe to send again, so its writer does that until it is acknowledged. */
  repeatable: boolean;
}

export type Writer = () => Promise<Write>;

function post({ token }: Caller, path: string, body: object, marks: string[], keyed: boolean) {
  const headers = {
    authorization: `Bearer ${token}`,
    ...(keyed && { 'idempotency-key': randomUUID() }),
  };
  return { path, headers, body: JSON.stringify(body), marks, repeatable: keyed };
}

function createTask(caller: Caller, { keyed = true, fields = {} } = {}): Write {
  const title = randomUUID();
  return post(caller, '/api/tasks', { title, ...fields }, [title], keyed);
}

/**
 * Writers that need nothing from Clerk but its keys. Each write comes from a new member of one
 * organisation, so they contend for its lock and never meet the rate limit.
 */
export function usualWriters(docket: Deployment): Record<string, Writer> {
  const orgId = docket.clerk.organizations.create().id;
  return {
    keyed: async () => createTask(await docket.member(orgId)),
    unkeyed: async () => createTask(await docket.member(orgId), { keyed: false }),
    async batch() {
      const titles = [randomUUID(), randomUUID()];
      const operations = titles.map((title) => ({ op: 'create', data: { title } }));
      return post(await docket.user(), '/api/tasks/batch', { operations }, titles, true);
    },
    async webhook() {
      const id = `user_${randomUUID()}`;
      const [event] = docket.eventsOf(() => docket.clerk.users.create({ id, email: null }));
      const body = JSON.stringify(event);
      const headers = { ...docket.clerk.webhooks.headersFor(body) };
      return { path: WEBHOOK_PATH, headers, body, marks: [id], repeatable: true };
    },
  };
}

/** Writers for whom the API has to ask Clerk, every time. */
export function writersNeedingClerk(docket: Deployment): Record<string, Writer> {
  const orgId = docket.clerk.organizations.create().id;
  return {
    async opaqueToken() {
      const userId = docket.clerk.users.create().id;
      return createTask(await docket.oauth({ userId, scopes: ['write:tasks'], format: 'opaque' }));
    },
    async unknownAssignee() {
      const fields = { assigneeId: (await docket.member(orgId)).userId };
      return createTask(await docket.member(orgId), { fields });
    },
  };
}
