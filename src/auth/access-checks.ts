import { forbidden } from '../http/problem.js';
import type { AuthContext } from './auth-context.js';

export function assertRole(auth: AuthContext, roles: readonly string[]): void {
  if (!roles.includes(auth.role)) {
    throw forbidden('role_required', `This needs the role ${roles.join(' or ')}.`);
  }
}

/** Gives the active organisation's id. */
export function requireOrganization({ orgId }: AuthContext): string {
  if (orgId === null) throw forbidden('organization_required', 'Select an organisation first.');
  return orgId;
}

export function assertOrgRole(auth: AuthContext, roles: readonly string[]): void {
  requireOrganization(auth);
  if (auth.orgRole === null || !roles.includes(auth.orgRole)) {
    const detail = `This needs the role ${roles.join(' or ')} in the organisation.`;
    throw forbidden('org_role_required', detail);
  }
}
