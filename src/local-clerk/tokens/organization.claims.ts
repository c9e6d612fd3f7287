import type { Membership } from '../state/records.js';

const unique = (names: string[]) => [...new Set(names)].sort();

/** Clerk leaves its system permissions out of tokens. */
const customPermissions = ({ permissions }: Membership) =>
  permissions.filter((permission) => !permission.startsWith('org:sys_'));

export const organizationClaimsV1 = (membership: Membership, slug: string) => ({
  org_id: membership.orgId,
  org_slug: slug,
  org_role: membership.role,
  org_permissions: customPermissions(membership),
});

/** `fpm` has one bit mask for each feature in `fea`; its bit n grants the nth action in `per`. */
export function organizationClaimsV2(membership: Membership, slug: string) {
  const o = { id: membership.orgId, slg: slug, rol: membership.role.replace(/^org:/, '') };
  const granted = customPermissions(membership);
  if (granted.length === 0) return { o };

  const parts = granted.map((permission) => permission.split(':'));
  const features = unique(parts.map(([, feature = '']) => feature));
  const actions = unique(parts.map(([, , action = '']) => action));
  const masks = features.map((feature) =>
    actions.reduce(
      (mask, action, bit) =>
        granted.includes(`org:${feature}:${action}`) ? mask + 2 ** bit : mask,
      0,
    ),
  );
  return {
    fea: features.map((feature) => `o:${feature}`).join(','),
    o: { ...o, per: actions.join(','), fpm: masks.join(',') },
  };
}
