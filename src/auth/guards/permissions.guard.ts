import { type CanActivate, type ExecutionContext, Inject, Injectable } from '@nestjs/common';
import { assertPermissions } from '../access-checks.js';
import { rulesOf } from '../access-rules.js';
import { authOf, requestOf } from '../access.decorators.js';
import { CLERK_AUTH_OPTIONS, type ClerkAuthOptions } from '../clerk-auth.options.js';
import { permissionForRoute } from '../path-permissions.js';

/** Enforces `@Permissions()`, and the permissions that paths spell. */
@Injectable()
export class PermissionsGuard implements CanActivate {
  constructor(@Inject(CLERK_AUTH_OPTIONS) private readonly options: ClerkAuthOptions) {}

  canActivate(context: ExecutionContext): boolean {
    const rules = rulesOf(context);
    if (rules.permissions) assertPermissions(authOf(context), rules.permissions);

    const { pathPermissions } = this.options;
    if (!pathPermissions || rules.public || authOf(context).orgId === null) return true;

    // The route that matched, not the URL, so no spelling of a URL gets round it.
    const { routeOptions, route } = requestOf(context);
    const template = routeOptions?.url ?? route?.path;
    if (template === undefined) return false;
    const permission = permissionForRoute(template, pathPermissions);
    if (permission) assertPermissions(authOf(context), [permission]);
    return true;
  }
}
