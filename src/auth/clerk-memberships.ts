import { LRUCache } from 'lru-cache';
import type { ClerkApi } from './clerk-api.js';
import type { Membership, MembershipLookup } from './clerk-auth.options.js';

const MAX_MEMBERSHIPS = 10_000;
const MAX_AGE_MS = 60_000;

/** For an application that keeps no memberships of its own. */
export function membershipsFromClerk(clerk: ClerkApi): MembershipLookup {
  const recent = new LRUCache<string, { found?: Membership }, { orgId: string; userId: string }>({
    max: MAX_MEMBERSHIPS,
    ttl: MAX_AGE_MS,
    async fetchMethod(_key, _stale, { context: { orgId, userId } }) {
      const list = await clerk.ask(({ organizations }) =>
        organizations.getOrganizationMembershipList({ organizationId: orgId, userId: [userId] }),
      );
      return { found: list?.data.find(({ publicUserData }) => publicUserData?.userId === userId) };
    },
  });
  return async (member) =>
    (await recent.fetch(`${member.orgId}/${member.userId}`, { context: member }))?.found ?? null;
}
