import { ClerkOfflineError } from '@clerk/nextjs/errors';
import { DocketError } from 'docket-api/client';
import { FIELD_NAMES } from './draft';

const FIELDS: Record<string, string | undefined> = FIELD_NAMES;

/** Why a request failed and what to do about it, in words for the person at the screen. */
export function explain(error: unknown): string {
  if (ClerkOfflineError.is(error)) return 'You are offline. Try again when you are back online.';
  if (!(error instanceof DocketError) || error.status >= 500) {
    return 'Docket cannot be reached. Check your connection and try again.';
  }

  const [invalid] = error.problem?.errors ?? [];
  if (invalid) return `${FIELDS[invalid.field] ?? invalid.field} ${invalid.message}.`;
  switch (error.status) {
    case 401:
      return 'Your session has ended. Reload the page to sign in again.';
    case 403:
      return `You do not have permission. ${error.message}`;
    case 404:
      return 'This task has been deleted.';
    case 429:
      return 'That was a lot of requests at once. Wait a moment and try again.';
    default:
      return error.message;
  }
}
