import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { AuthContext } from '../auth-context.js';
import { CLERK_AUTH_OPTIONS, type ClerkAuthOptions } from '../clerk-auth.options.js';
import { readSessionToken } from './session-token.js';
import { verifySignedToken } from './signed-token.js';
import { SigningKeys } from './signing-keys.js';

const MAX_REMEMBERED_TOKENS = 10_000;

interface Verified {
  auth: AuthContext;
  keyId: string;
}

/** Turns a token into an `AuthContext`, and remembers the result while token and key last. */
@Injectable()
export class TokenVerifier {
  private readonly verified = new LRUCache<string, Verified>({ max: MAX_REMEMBERED_TOKENS });

  constructor(
    @Inject(CLERK_AUTH_OPTIONS) private readonly options: ClerkAuthOptions,
    private readonly keys: SigningKeys,
  ) {}

  async verify(token: string): Promise<AuthContext> {
    const remembered = this.verified.get(token);
    if (remembered && Date.now() < remembered.auth.expiresAt && this.keys.known(remembered.keyId)) {
      return remembered.auth;
    }
    const signed = await verifySignedToken(token, this.keys, this.options.issuer);
    const auth = Object.freeze(readSessionToken(signed, this.options.authorizedParties));
    this.verified.set(token, { auth, keyId: signed.keyId });
    return auth;
  }
}
