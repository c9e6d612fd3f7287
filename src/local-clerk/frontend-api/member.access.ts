import { ClerkError } from '../clerk.error.js';
import { ADMIN_ROLE, type Member } from '../model/memberships.model.js';
import type { RouteContext } from '../server/route.context.js';
import type { Membership } from '../state/records.js';

export function requireMembership({ memberships }: RouteContext, member: Member): Membership {
  const membership = memberships.find(member);
  if (membership) return membership;
  const message = 'You are not a member of this organisation.';
  throw new ClerkError(403, 'not_a_member_in_organization', message);
}

export function requireAdmin(context: RouteContext, member: Member): void {
  if (requireMembership(context, member).role === ADMIN_ROLE) return;
  const message = 'Only an admin of this organisation may do that.';
  throw new ClerkError(403, 'missing_organization_permission', message);
}

/** Call it before a member leaves or stops being an admin. */
export function keepAnAdmin({ store }: RouteContext, { orgId, userId }: Member): void {
  const admins = store.memberships.lookUp(orgId).filter(({ role }) => role === ADMIN_ROLE);
  if (admins.length !== 1 || admins[0]?.userId !== userId) return;
  throw new ClerkError(400, 'at_least_one_admin_needed', 'An organisation needs an admin.');
}
