const MAX_ENTRIES = 10_000;

/** Appends in place, so that whoever holds the array sees it grow; the oldest entry gives way. */
export function appendBounded<T>(log: T[], entry: T): void {
  if (log.push(entry) > MAX_ENTRIES) log.shift();
}
