import type { ClerkAuthAsyncOptions } from './auth/index.js';
import { type Settings, SETTINGS } from './config/settings.js';
import { Plans } from './directory/billing/plans.js';
import { DirectoryModule } from './directory/directory.module.js';
import { OrganizationDirectory } from './directory/organizations/organization-directory.js';
import { RevocationList } from './directory/revocations/revocation-list.js';
import { LimitsModule } from './limits/limits.module.js';
import { RateLimits } from './limits/rate-limits.js';
import { SCOPES } from './scopes.js';

/** An OAuth token lives for a day, so a missed webhook must not decide its role for that long. */
const MEMBERSHIP_MAX_AGE_MS = 5 * 60_000;

/** Gives the auth layer, which knows no database, what the directory and the limits know. */
export const AUTH_CONFIG: ClerkAuthAsyncOptions = {
  imports: [DirectoryModule, LimitsModule],
  inject: [SETTINGS, RevocationList, OrganizationDirectory, Plans, RateLimits],
  useFactory: (
    settings: Settings,
    revocations: RevocationList,
    organizations: OrganizationDirectory,
    plans: Plans,
    limits: RateLimits,
  ) => ({
    ...settings.clerk,
    authorizedParties: settings.frontendOrigins,
    resource: settings.publicUrl,
    scopesSupported: Object.keys(SCOPES),
    pathPermissions: settings.pathPermissions,
    membershipOf: (member) => organizations.membership(member, MEMBERSHIP_MAX_AGE_MS),
    revocations,
    throttle: settings.rateLimitPerMinute > 0 ? limits : undefined,
    billing: settings.requiredPlans && {
      requiredPlans: settings.requiredPlans,
      plansOf: (workspaceId) => plans.of(workspaceId),
    },
  }),
};
