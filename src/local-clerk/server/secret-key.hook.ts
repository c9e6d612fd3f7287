import { createHash, timingSafeEqual } from 'node:crypto';
import type { onRequestHookHandler } from 'fastify';
import { ClerkError } from '../clerk.error.js';

const digest = (text: string) => createHash('sha256').update(text).digest();

export function requireSecretKey(secretKey: string): onRequestHookHandler {
  const expected = digest(secretKey);
  return (request, _reply, done) => {
    const given = /^bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (!given) {
      const message = 'Send the secret key as "Authorization: Bearer sk_...".';
      throw new ClerkError(401, 'authorization_header_format_invalid', message);
    }
    if (!timingSafeEqual(digest(given), expected)) {
      throw new ClerkError(401, 'clerk_key_invalid', "This is not the local Clerk's secret key.");
    }
    done();
  };
}
