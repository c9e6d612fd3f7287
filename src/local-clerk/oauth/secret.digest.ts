import { createHash, randomBytes } from 'node:crypto';

export const newSecret = (prefix: string) => `${prefix}_${randomBytes(24).toString('hex')}`;

/** Also PKCE's S256 transformation. */
export const digestOf = (secret: string) => createHash('sha256').update(secret).digest('base64url');
