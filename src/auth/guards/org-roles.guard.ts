import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { assertOrgRole } from '../access-checks.js';
import { rulesOf } from '../access-rules.js';
import { authOf } from '../access.decorators.js';

/** Enforces `@OrgRoles()`. */
@Injectable()
export class OrgRolesGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const { orgRoles } = rulesOf(context);
    if (orgRoles) assertOrgRole(authOf(context), orgRoles);
    return true;
  }
}
