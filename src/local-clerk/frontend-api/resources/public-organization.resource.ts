import { ADMIN_ROLE, MEMBER_ROLE } from '../../model/memberships.model.js';
import { membershipResource, organizationResource } from '../../resources/organization.resource.js';
import type { RecordStore } from '../../state/record.store.js';
import type { Membership } from '../../state/records.js';
import { avatarOf, userAvatar } from './avatar.resource.js';

/** Clerk's components decide by these which buttons to show. */
const MEMBER_PERMISSIONS = ['org:sys_memberships:read'];
const ADMIN_PERMISSIONS = [
  ...MEMBER_PERMISSIONS,
  'org:sys_memberships:manage',
  'org:sys_profile:manage',
  'org:sys_profile:delete',
];

export const ROLES = Object.entries({ [ADMIN_ROLE]: 'Admin', [MEMBER_ROLE]: 'Member' }).map(
  ([key, name]) => ({ object: 'role', id: `role_${name}`, key, name, permissions: [] }),
);

const roleName = (role: string) => ROLES.find(({ key }) => key === role)?.name ?? role;

/** An organisation as its members' browsers may see it. */
export function publicOrganization(orgId: string, store: RecordStore) {
  const { private_metadata, ...visible } = organizationResource(store.organizations.get(orgId));
  return {
    ...visible,
    ...avatarOf(visible.name),
    members_count: store.memberships.lookUp(orgId).length,
  };
}

export function publicMembership(membership: Membership, store: RecordStore) {
  const { private_metadata, ...visible } = membershipResource(membership, store);
  const system = membership.role === ADMIN_ROLE ? ADMIN_PERMISSIONS : MEMBER_PERMISSIONS;
  return {
    ...visible,
    public_user_data: {
      ...visible.public_user_data,
      ...userAvatar(store.users.get(membership.userId)),
    },
    role_name: roleName(membership.role),
    permissions: [...membership.permissions, ...system],
    organization: publicOrganization(membership.orgId, store),
  };
}

export const acceptedInvitation = (membership: Membership, store: RecordStore) => ({
  object: 'organization_invitation',
  id: `orginv_${membership.id}`,
  organization_id: membership.orgId,
  email_address: store.users.get(membership.userId).email,
  role: membership.role,
  role_name: roleName(membership.role),
  status: 'accepted',
  public_metadata: {},
  created_at: membership.createdAt,
  updated_at: membership.updatedAt,
});
