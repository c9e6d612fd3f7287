import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { assertRole } from '../access-checks.js';
import { rulesOf } from '../access-rules.js';
import { authOf } from '../access.decorators.js';

/** Enforces `@Roles()`. */
@Injectable()
export class RolesGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const { roles } = rulesOf(context);
    if (roles) assertRole(authOf(context), roles);
    return true;
  }
}
