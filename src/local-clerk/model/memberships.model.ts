import { ClerkError, invalidParam, notFound } from '../clerk.error.js';
import { membershipResource } from '../resources/organization.resource.js';
import { memberKey } from '../state/record.store.js';
import { newId, nowAfter, revise, stamp, type Membership } from '../state/records.js';
import { Model } from './base.model.js';

export const ADMIN_ROLE = 'org:admin';
export const MEMBER_ROLE = 'org:member';

export interface Member {
  orgId: string;
  userId: string;
}

export interface MemberRights extends Member {
  role?: string;
  /** Defaults to the permissions of the role. */
  permissions?: readonly string[];
}

const permissionsOf = (role: string) => (role === ADMIN_ROLE ? ['org:reports:read'] : []);

export class Memberships extends Model {
  /** Lets a rejoin be dated after the departure, even within the same millisecond. */
  private readonly leftAt = new Map<string, number>();

  find({ orgId, userId }: Member): Membership | undefined {
    return this.store.memberships.lookUp(memberKey(orgId, userId))[0];
  }

  get({ orgId, userId }: Member): Membership {
    const membership = this.find({ orgId, userId });
    if (!membership) throw notFound(`"${userId}" is not a member of "${orgId}".`);
    return membership;
  }

  create({
    orgId,
    userId,
    role = MEMBER_ROLE,
    permissions = permissionsOf(role),
  }: MemberRights): Membership {
    const key = memberKey(this.store.organizations.get(orgId).id, this.store.users.get(userId).id);
    if (this.store.memberships.lookUp(key).length > 0) {
      const message = `"${userId}" is already a member of "${orgId}".`;
      throw new ClerkError(400, 'already_a_member_in_organization', message);
    }
    const stamped = stamp(newId('orgmem'), nowAfter(this.leftAt.get(key) ?? 0));
    return this.save('created', { ...stamped, orgId, userId, role, permissions });
  }

  update({ role, permissions, ...member }: MemberRights): Membership {
    const membership = this.get(member);
    if (role !== undefined && role !== membership.role) permissions ??= permissionsOf(role);
    return this.save('updated', revise(membership, { role, permissions }));
  }

  /** As Clerk may, this leaves `updated_at` alone: only the event's timestamp advances. */
  delete(member: Member): Membership {
    const membership = this.get(member);
    const at = nowAfter(membership.updatedAt);
    this.store.memberships.delete(membership.id);
    this.leftAt.set(memberKey(member.orgId, member.userId), at);
    this.announce('organizationMembership.deleted', membershipResource(membership, this.store), at);
    return membership;
  }

  private save(change: 'created' | 'updated', membership: Membership): Membership {
    if (!/^org:[\w-]+$/.test(membership.role)) {
      throw invalidParam('role', `A role is written like ${ADMIN_ROLE}, not "${membership.role}".`);
    }
    if (!membership.permissions.every((permission) => /^org:[\w-]+:[\w-]+$/.test(permission))) {
      throw invalidParam('permissions', 'A permission is written org:<feature>:<action>.');
    }
    this.store.memberships.put(membership);
    const resource = membershipResource(membership, this.store);
    this.announce(`organizationMembership.${change}`, resource, membership.updatedAt);
    return membership;
  }
}
