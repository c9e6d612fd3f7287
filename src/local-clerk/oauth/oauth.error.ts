/** A refusal in the shape of RFC 6749, which Clerk's OAuth endpoints use instead of its own. */
export class OAuthError extends Error {
  override readonly name = 'OAuthError';

  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }

  get status(): number {
    return this.code === 'invalid_client' ? 401 : 400;
  }

  get body() {
    return { error: this.code, error_description: this.message };
  }
}

export const invalidRequest = (message: string) => new OAuthError('invalid_request', message);

export const invalidClient = (message: string) => new OAuthError('invalid_client', message);

export const invalidGrant = (message: string) => new OAuthError('invalid_grant', message);
