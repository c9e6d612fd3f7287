import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { rulesOf } from '../access-rules.js';
import { authOf } from '../access.decorators.js';
import type { AuthContext } from '../auth-context.js';
import { ClerkApi } from '../clerk-api.js';
import { unauthorized } from '../refusals.js';
import { assertReverified } from '../reverification.js';

/** Enforces `@Reverified()` and `@LiveSession()`. */
@Injectable()
export class StepUpGuard implements CanActivate {
  constructor(private readonly clerk: ClerkApi) {}

  canActivate(context: ExecutionContext): boolean | Promise<boolean> {
    const { reverified, liveSession } = rulesOf(context);
    if (reverified) assertReverified(authOf(context), reverified);
    return liveSession ? this.confirmSession(authOf(context)) : true;
  }

  private async confirmSession({ sessionId }: AuthContext): Promise<true> {
    if (sessionId === null) throw unauthorized('token_wrong_type');
    const session = await this.clerk.ask((clerk) => clerk.sessions.getSession(sessionId));
    if (session?.status !== 'active') throw unauthorized('token_revoked');
    return true;
  }
}
