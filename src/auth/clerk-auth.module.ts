import {
  type DynamicModule,
  type FactoryProvider,
  Module,
  type ModuleMetadata,
} from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { ClerkApi } from './clerk-api.js';
import { CLERK_AUTH_OPTIONS, type ClerkAuthOptions } from './clerk-auth.options.js';
import { ClerkGuard } from './guards/clerk.guard.js';
import { OrgRolesGuard } from './guards/org-roles.guard.js';
import { RolesGuard } from './guards/roles.guard.js';
import { StepUpGuard } from './guards/step-up.guard.js';
import { SubscriptionGuard } from './guards/subscription.guard.js';
import { SigningKeys } from './tokens/signing-keys.js';
import { TokenVerifier } from './tokens/token-verifier.js';

export type ClerkAuthAsyncOptions = Pick<ModuleMetadata, 'imports'> &
  Pick<FactoryProvider<ClerkAuthOptions>, 'useFactory' | 'inject'>;

// All global and in this order, so that declaring a rule is enough to enforce it.
const GUARDS = [ClerkGuard, RolesGuard, OrgRolesGuard, SubscriptionGuard, StepUpGuard];

@Module({})
export class ClerkAuthModule {
  static forRootAsync({ imports, ...factory }: ClerkAuthAsyncOptions): DynamicModule {
    return {
      module: ClerkAuthModule,
      global: true,
      imports,
      providers: [
        { provide: CLERK_AUTH_OPTIONS, ...factory },
        {
          provide: ClerkApi,
          inject: [CLERK_AUTH_OPTIONS],
          useFactory: (options: ClerkAuthOptions) => new ClerkApi(options),
        },
        SigningKeys,
        TokenVerifier,
        ...GUARDS.map((guard) => ({ provide: APP_GUARD, useClass: guard })),
      ],
      exports: [CLERK_AUTH_OPTIONS, TokenVerifier],
    };
  }
}
