import { randomBytes, scryptSync, timingSafeEqual } from 'node:crypto';

// Cheap on purpose: these are throw-away accounts, and tests create them by the hundred.
const SCRYPT_OPTIONS = { cost: 1024 };
const KEY_BYTES = 32;

const derive = (password: string, salt: string) =>
  scryptSync(password, salt, KEY_BYTES, SCRYPT_OPTIONS);

export function digestPassword(password: string): string {
  const salt = randomBytes(16).toString('hex');
  return `${salt}:${derive(password, salt).toString('hex')}`;
}

export function matchesDigest(password: string, digest: string | null): boolean {
  const [salt, key] = digest?.split(':') ?? [];
  return !!salt && !!key && timingSafeEqual(derive(password, salt), Buffer.from(key, 'hex'));
}
