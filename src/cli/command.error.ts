/** A failure the user can act on, so the command prints its message and no stack. */
export class CommandError extends Error {}

/** The command line itself was wrong. */
export class UsageError extends CommandError {}

/** The `code` of a system or PostgreSQL error. */
export function errorCode(error: unknown): unknown {
  return typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
}
