import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { assertScopes } from '../access-checks.js';
import { rulesOf } from '../access-rules.js';
import { authOf } from '../access.decorators.js';
import { sessionRequired } from '../refusals.js';

/** Enforces `@Scopes()`, and closes a route without it to OAuth tokens. */
@Injectable()
export class ScopesGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const rules = rulesOf(context);
    if (rules.public) return true;

    const auth = authOf(context);
    if (rules.scopes) assertScopes(auth, rules.scopes);
    else if (auth.scopes !== null) throw sessionRequired();
    return true;
  }
}
