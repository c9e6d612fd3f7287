import { useSyncExternalStore } from 'react';
import { localDay } from '../model/days';

const CHECK_MS = 60_000;

function subscribe(check: () => void) {
  const timer = setInterval(check, CHECK_MS);
  return () => clearInterval(timer);
}

/** Null on the server, which does not know the reader's time zone. */
export function useToday(): string | null {
  return useSyncExternalStore(
    subscribe,
    () => localDay(new Date()),
    () => null,
  );
}
