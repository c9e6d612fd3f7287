// Readers for claims, which are signed but whose shapes an instance's settings can change.

const EARLIEST_MILLISECONDS = 1e11;
const IDENTIFIER = /^[!-~]{1,255}$/;

export function isIdentifier(value: unknown): value is string {
  return typeof value === 'string' && IDENTIFIER.test(value);
}

export function isUserId(value: unknown): value is string {
  return isIdentifier(value) && value.startsWith('user_');
}

/** Workspaces share one namespace, so an organisation must never pass for a user. */
export function isOrgId(value: unknown): value is string {
  return isIdentifier(value) && !isUserId(value);
}

export function asObject(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? { ...value } : {};
}

export function asStrings(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}

/** JWTs count in seconds, while Clerk's API is documented with both units. */
export function asMilliseconds(time: unknown): number {
  if (typeof time !== 'number') return 0;
  return time < EARLIEST_MILLISECONDS ? time * 1000 : time;
}

export function asActor(act: unknown): { userId: string } | null {
  const { sub } = asObject(act);
  return isIdentifier(sub) ? { userId: sub } : null;
}
