import type { ClerkAuthAsyncOptions } from './auth/index.js';
import { type Settings, SETTINGS } from './config/settings.js';
import { Plans } from './directory/billing/plans.js';
import { DirectoryModule } from './directory/directory.module.js';
import { RevocationList } from './directory/revocations/revocation-list.js';

/** Gives the auth layer, which knows no database, what the directory knows. */
export const AUTH_CONFIG: ClerkAuthAsyncOptions = {
  imports: [DirectoryModule],
  inject: [SETTINGS, RevocationList, Plans],
  useFactory: (settings: Settings, revocations: RevocationList, plans: Plans) => ({
    ...settings.clerk,
    authorizedParties: settings.frontendOrigins,
    revocations,
    billing: settings.requiredPlans && {
      requiredPlans: settings.requiredPlans,
      plansOf: (workspaceId) => plans.of(workspaceId),
    },
  }),
};
