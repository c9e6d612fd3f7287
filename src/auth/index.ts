export { assertOrgRole, assertRole, requireOrganization } from './access-checks.js';
export {
  CurrentUser,
  LiveSession,
  OrgRoles,
  Public,
  Reverified,
  Roles,
  Subscribed,
} from './access.decorators.js';
export { type AuthContext, isWorkspaceAdmin, ORG_ADMIN } from './auth-context.js';
export { type ClerkAuthAsyncOptions, ClerkAuthModule } from './clerk-auth.module.js';
export type { Billing, ClerkAuthOptions, Revocations } from './clerk-auth.options.js';
export { ClerkGuard } from './guards/clerk.guard.js';
export { OrgRolesGuard } from './guards/org-roles.guard.js';
export { RolesGuard } from './guards/roles.guard.js';
export { type MethodRules, Secured } from './secured.decorator.js';
