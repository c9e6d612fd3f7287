export { assertOrgRole, assertRole, requireOrganization } from './access-checks.js';
export { CurrentUser, OrgRoles, Public, Roles } from './access.decorators.js';
export { type AuthContext, isWorkspaceAdmin, ORG_ADMIN } from './auth-context.js';
export { type ClerkAuthAsyncOptions, ClerkAuthModule } from './clerk-auth.module.js';
export type { ClerkAuthOptions } from './clerk-auth.options.js';
export { ClerkGuard } from './guards/clerk.guard.js';
export { OrgRolesGuard } from './guards/org-roles.guard.js';
export { RolesGuard } from './guards/roles.guard.js';
