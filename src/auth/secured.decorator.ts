import { assertOrgRole, assertPermissions, assertRole, assertScopes } from './access-checks.js';
import type { AccessRules } from './access-rules.js';
import { type AuthContext, withOrgPrefix } from './auth-context.js';
import { unauthorized } from './refusals.js';

export type MethodRules = Pick<AccessRules, 'roles' | 'orgRoles' | 'permissions' | 'scopes'>;

type SecuredMethod = (auth: AuthContext, ...rest: never[]) => Promise<unknown>;

/**
 * Puts a route's rules on an async service method whose first argument is the `AuthContext`, so
 * that they also hold when a job or another service calls it.
 */
export function Secured({ roles, orgRoles, permissions, scopes }: MethodRules) {
  return <Method extends SecuredMethod>(
    _target: object,
    _name: string | symbol,
    descriptor: TypedPropertyDescriptor<Method>,
  ): void => {
    const method = descriptor.value as Method;
    const secured = async function (this: unknown, auth: AuthContext, ...rest: never[]) {
      if (!auth?.userId) throw unauthorized('token_missing');
      if (scopes) assertScopes(auth, scopes);
      if (roles) assertRole(auth, roles);
      if (orgRoles) assertOrgRole(auth, orgRoles.map(withOrgPrefix));
      if (permissions) assertPermissions(auth, permissions);
      return method.call(this, auth, ...rest);
    };
    // Nest's decorators keep their metadata on the function, and its name identifies it.
    for (const key of Reflect.getMetadataKeys(method)) {
      Reflect.defineMetadata(key, Reflect.getMetadata(key, method), secured);
    }
    descriptor.value = Object.defineProperty(secured, 'name', { value: method.name }) as Method;
  };
}
