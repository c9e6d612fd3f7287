import type { ClerkAuthAsyncOptions } from './auth/index.js';
import { type Settings, SETTINGS } from './config/settings.js';
import { Plans } from './directory/billing/plans.js';
import { DirectoryModule } from './directory/directory.module.js';
import { OrganizationDirectory } from './directory/organizations/organization-directory.js';
import { RevocationList } from './directory/revocations/revocation-list.js';
import { SCOPES } from './scopes.js';

/** An OAuth token lives for a day, so a missed webhook must not decide its role for that long. */
const MEMBERSHIP_MAX_AGE_MS = 5 * 60_000;

/** Gives the auth layer, which knows no database, what the directory knows. */
export const AUTH_CONFIG: ClerkAuthAsyncOptions = {
  imports: [DirectoryModule],
  inject: [SETTINGS, RevocationList, OrganizationDirectory, Plans],
  useFactory: (
    settings: Settings,
    revocations: RevocationList,
    organizations: OrganizationDirectory,
    plans: Plans,
  ) => ({
    ...settings.clerk,
    authorizedParties: settings.frontendOrigins,
    resource: settings.publicUrl,
    scopesSupported: Object.keys(SCOPES),
    pathPermissions: settings.pathPermissions,
    membershipOf: (member) => organizations.membership(member, MEMBERSHIP_MAX_AGE_MS),
    revocations,
    billing: settings.requiredPlans && {
      requiredPlans: settings.requiredPlans,
      plansOf: (workspaceId) => plans.of(workspaceId),
    },
  }),
};
