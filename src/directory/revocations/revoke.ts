import type { DirectoryChange } from '../directory-change.js';
import type { Member } from '../organizations/membership.entity.js';
import { RevocationEntity } from './revocation.entity.js';

export const FOREVER = Number.MAX_SAFE_INTEGER;
/** Far longer than Clerk's tokens live: a minute for a session, a day for OAuth. */
const KEEP_MS = 7 * 24 * 3600_000;

type Terms = Partial<Pick<RevocationEntity, 'notBefore' | 'role' | 'roleAsOf' | 'expiresAt'>>;

export const memberSubject = ({ orgId, userId }: Member) => `${orgId}/${userId}`;

/** Replaces a subject's terms. A new row, so that it has a new position. */
export async function revoke({ tx }: DirectoryChange, subject: string, terms: Terms) {
  const { notBefore = 0, role = null, roleAsOf = 0, expiresAt = Date.now() + KEEP_MS } = terms;
  await tx.delete(RevocationEntity, { subject });
  await tx.insert(RevocationEntity, { subject, notBefore, role, roleAsOf, expiresAt });
}

export function revokeAll(change: DirectoryChange, subject: string): Promise<void> {
  return revoke(change, subject, { notBefore: FOREVER });
}
