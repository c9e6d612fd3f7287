import { randomBytes } from 'node:crypto';
import type { Models } from '../model/clerk.models.js';
import type { RecordStore } from '../state/record.store.js';
import { organizationClaimsV1, organizationClaimsV2 } from './organization.claims.js';
import type { JwtFields, SigningKeys } from './signing.keys.js';
import { tokenTimes } from './token.times.js';

const SESSION_TOKEN_CATEGORY = 'cl_B7d4PD111AAA';
const DEFAULT_LIFETIME_SECONDS = 60;
/** Minutes since each factor: the first was verified just now, the second never. */
export const JUST_VERIFIED = [0, -1];

export interface SessionTokenOptions {
  userId: string;
  /** The active organisation, of which the user must be a member. */
  orgId?: string;
  /** Taken as given, whatever its state. Defaults to an active session, made if there is none. */
  sessionId?: string;
  azp?: string;
  /** Negative for a token that has already expired. */
  expiresInSeconds?: number;
  version?: 1 | 2;
  /** Merged last; `undefined` removes a claim. */
  claims?: JwtFields;
  /** Likewise. */
  header?: JwtFields;
}

export class SessionTokens {
  constructor(
    private readonly store: RecordStore,
    private readonly models: Models,
    private readonly keys: SigningKeys,
    private readonly issuer: () => string,
  ) {}

  async mint(options: SessionTokenOptions): Promise<string> {
    const { userId, orgId, expiresInSeconds = DEFAULT_LIFETIME_SECONDS } = options;
    const user = this.store.users.get(userId);
    const workspaceClaims = this.workspaceClaims(options);
    const times = tokenTimes(expiresInSeconds);

    const claims = {
      iss: this.issuer(),
      azp: options.azp,
      sub: userId,
      sid: options.sessionId ?? this.sessionLastingUntil(times.exp, userId, orgId),
      jti: randomBytes(10).toString('hex'),
      ...times,
      sts: 'active',
      fva: JUST_VERIFIED,
      email: user.email,
      metadata: user.publicMetadata,
      ...workspaceClaims,
      ...options.claims,
    };
    return this.keys.sign(claims, { cat: SESSION_TOKEN_CATEGORY, ...options.header });
  }

  private workspaceClaims({ userId, orgId, version = 2 }: SessionTokenOptions): JwtFields {
    const organization = orgId ? this.store.organizations.get(orgId) : undefined;
    const encode = version === 1 ? organizationClaimsV1 : organizationClaimsV2;
    const claims =
      organization &&
      encode(this.models.memberships.get({ orgId: organization.id, userId }), organization.slug);
    if (version === 1) return { ...claims };

    const plan = this.models.subscriptions.currentPlan(organization?.id ?? userId);
    return { v: 2, pla: plan && `${organization ? 'o' : 'u'}:${plan}`, ...claims };
  }

  private sessionLastingUntil(exp: number, userId: string, orgId?: string): string {
    const { sessions } = this.models;
    const session = sessions.activeFor(userId).findLast(({ expireAt }) => expireAt >= exp * 1000);
    return (session ?? sessions.create({ userId, orgId })).id;
  }
}
