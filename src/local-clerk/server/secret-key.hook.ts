import { createHash, timingSafeEqual } from 'node:crypto';
import type { FastifyRequest, onRequestHookHandler } from 'fastify';
import { ClerkError } from '../clerk.error.js';

const digest = (text: string) => createHash('sha256').update(text).digest();

export const bearerOf = ({ headers }: FastifyRequest) =>
  /^bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];

export function requireSecretKey(secretKey: string): onRequestHookHandler {
  const expected = digest(secretKey);
  return (request, _reply, done) => {
    const given = bearerOf(request);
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
