import { type CanActivate, type ExecutionContext, Inject, Injectable } from '@nestjs/common';
import { rulesOf } from '../access-rules.js';
import type { AuthenticatedRequest } from '../auth-context.js';
import { CLERK_AUTH_OPTIONS, type ClerkAuthOptions } from '../clerk-auth.options.js';
import { unauthorized } from '../refusals.js';
import { TokenVerifier } from '../tokens/token-verifier.js';

const BEARER = /^bearer\s+/i;

/** Closes every route that is not `@Public()`. Cookies are never read, so there is no CSRF. */
@Injectable()
export class ClerkGuard implements CanActivate {
  constructor(
    @Inject(CLERK_AUTH_OPTIONS) private readonly options: ClerkAuthOptions,
    private readonly verifier: TokenVerifier,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (rulesOf(context).public) return true;

    const request = context.switchToHttp().getRequest<AuthenticatedRequest>();
    const { authorization = '' } = request.headers;
    if (!BEARER.test(authorization)) throw unauthorized('token_missing');
    const auth = await this.verifier.verify(authorization.replace(BEARER, ''));
    if (await this.options.revocations?.isRevoked(auth)) throw unauthorized('token_revoked');
    request.auth = auth;
    return true;
  }
}
