import { createPublicKey, type JsonWebKey } from 'node:crypto';
import { Inject, Injectable, Logger } from '@nestjs/common';
import { CLERK_API_URL, CLERK_AUTH_OPTIONS, type ClerkAuthOptions } from '../clerk-auth.options.js';
import { clerkUnavailable } from '../refusals.js';

const FETCH_TIMEOUT_MS = 3000;
const MAX_AGE_MS = 5 * 60_000;
const COOL_DOWN_MS = 10_000;
const COOL_DOWN_WITHOUT_KEYS_MS = 2000;

/**
 * Clerk's public keys. The SDK's own cache has no time-out, fetches once for every unknown key id
 * and forgets its keys in an outage, so anyone could make it flood Clerk.
 */
@Injectable()
export class SigningKeys {
  private readonly logger = new Logger(SigningKeys.name);
  private readonly pinned?: JsonWebKey;
  private keys = new Map<string, JsonWebKey>();
  private fetching?: Promise<void>;
  private fetchedAt = 0;
  private nextFetchAt = 0;
  private lastFailure: unknown;

  constructor(@Inject(CLERK_AUTH_OPTIONS) private readonly options: ClerkAuthOptions) {
    if (options.jwtKey) this.pinned = createPublicKey(options.jwtKey).export({ format: 'jwk' });
  }

  /** Never waits. Old keys are refreshed in the background, so a withdrawn one stops working. */
  known(keyId: string): JsonWebKey | undefined {
    if (this.pinned) return this.pinned;
    if (Date.now() - this.fetchedAt > MAX_AGE_MS) void this.refresh();
    return this.keys.get(keyId);
  }

  /** Undefined when Clerk has no such key; 503 when Clerk could not be asked. */
  async find(keyId: string): Promise<JsonWebKey | undefined> {
    const known = this.known(keyId);
    if (known) return known;
    await this.refresh();
    const key = this.keys.get(keyId);
    if (!key && this.lastFailure) throw clerkUnavailable(this.lastFailure);
    return key;
  }

  private refresh(): Promise<void> | undefined {
    if (!this.fetching && Date.now() >= this.nextFetchAt) {
      this.fetching = this.replaceKeys().finally(() => (this.fetching = undefined));
    }
    return this.fetching;
  }

  private async replaceKeys(): Promise<void> {
    const hadKeys = this.keys.size > 0;
    try {
      this.keys = await fetchSigningKeys(this.options);
      this.fetchedAt = Date.now();
      this.lastFailure = undefined;
      // The first load starts no cool-down, so a rotation just after start-up is seen at once.
      if (hadKeys) this.nextFetchAt = Date.now() + COOL_DOWN_MS;
    } catch (error) {
      this.logger.warn({ msg: "Could not fetch Clerk's signing keys", err: error });
      this.lastFailure = error;
      this.nextFetchAt = Date.now() + (hadKeys ? COOL_DOWN_MS : COOL_DOWN_WITHOUT_KEYS_MS);
    }
  }
}

export async function fetchSigningKeys({
  apiUrl = CLERK_API_URL,
  secretKey,
}: Pick<ClerkAuthOptions, 'apiUrl' | 'secretKey'>): Promise<Map<string, JsonWebKey>> {
  const response = await fetch(`${apiUrl}/v1/jwks`, {
    headers: { authorization: `Bearer ${secretKey}` },
    signal: AbortSignal.timeout(FETCH_TIMEOUT_MS),
  });
  const body = await response.text();
  if (response.status === 401) throw new Error('Clerk does not accept the secret key');
  if (!response.ok) throw new Error(`Clerk answered ${response.status}`);
  const { keys = [] } = JSON.parse(body) as { keys?: JsonWebKey[] };
  if (keys.length === 0) throw new Error('Clerk listed no keys');
  return new Map(keys.map((key) => [String(key.kid), key]));
}
