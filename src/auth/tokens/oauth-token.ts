import { type AuthContext, DEFAULT_ROLE } from '../auth-context.js';
import { unauthorized } from '../refusals.js';
import { asActor, asMilliseconds, asStrings, isIdentifier, isOrgId, isUserId } from './claims.js';

export const OAUTH_JWT_TYPES = ['at+jwt', 'application/at+jwt'];

/** From an access token's claims. It names an organisation but no role: a membership gives that. */
export function readOAuthClaims(claims: Record<string, unknown>, resource?: string): AuthContext {
  const { sub, client_id: clientId, scope, scp } = claims;
  const orgId = claims.org_id ?? null;
  if (!isUserId(sub) || !isIdentifier(clientId)) throw unauthorized('token_wrong_type');
  if (orgId !== null && !isOrgId(orgId)) throw unauthorized('token_invalid');
  if (resource && isForAnotherApi(claims.aud, resource)) throw unauthorized('token_wrong_audience');

  const spaced = typeof scope === 'string' ? scope.split(' ').filter(Boolean) : [];
  return {
    userId: sub,
    sessionId: null,
    workspaceId: orgId ?? sub,
    email: null,
    metadata: {},
    role: DEFAULT_ROLE,
    orgId,
    orgRole: null,
    orgPermissions: [],
    actor: asActor(claims.act),
    clientId,
    scopes: Array.isArray(scp) ? asStrings(scp) : spaced,
    factorVerificationAge: null,
    issuedAt: asMilliseconds(claims.iat),
    expiresAt: asMilliseconds(claims.exp) || Infinity,
  };
}

/** Clerk sets `aud` only if told to, to the `resource` that the client asked for (RFC 8707). */
function isForAnotherApi(aud: unknown, resource: string): boolean {
  const apis = asStrings([aud].flat()).filter((audience) => URL.canParse(audience));
  return apis.length > 0 && !apis.some((api) => api.replace(/\/$/, '') === resource);
}
