import { errorCode, UsageError } from './command.error.js';

const UNREACHABLE_CODES = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'ETIMEDOUT', 'EHOSTUNREACH'];

export function isUsageFailure(error: unknown): boolean {
  return error instanceof UsageError || String(errorCode(error)).startsWith('ERR_PARSE_ARGS_');
}

/** What went wrong and, where it is known, what to do about it. */
export function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (isUsageFailure(error)) return `${error.message}\nRun \`docket --help\` for usage.`;

  const code = String(errorCode(error));
  if (code === 'EADDRINUSE' && 'port' in error) {
    return `Port ${String(error.port)} is already in use. Stop what is using it, or set PORT to another.`;
  }
  // PostgreSQL is the only service that a start or a migration has to reach.
  if (UNREACHABLE_CODES.includes(code)) {
    return `Cannot reach PostgreSQL (${code}). Check DATABASE_URL and that the server is running.`;
  }
  return error.message || error.name;
}
