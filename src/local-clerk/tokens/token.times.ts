const NOT_BEFORE_LEEWAY_SECONDS = 10;
const EXPIRED_TOKEN_LIFETIME_SECONDS = 60;

export const nowInSeconds = () => Math.floor(Date.now() / 1000);

/** A negative lifetime gives a token that was valid once and expired that long ago. */
export function tokenTimes(expiresInSeconds: number) {
  const now = nowInSeconds();
  const exp = now + expiresInSeconds;
  const iat = exp > now ? now : exp - EXPIRED_TOKEN_LIFETIME_SECONDS;
  return { iat, nbf: iat - NOT_BEFORE_LEEWAY_SECONDS, exp };
}
