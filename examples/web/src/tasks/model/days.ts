import type { Task } from './task';

const DAY_MS = 24 * 3600_000;
const NEAR_DAYS: Record<number, string> = { [-1]: 'Yesterday', 0: 'Today', 1: 'Tomorrow' };

/** YYYY-MM-DD in this device's time zone. */
export function localDay(date: Date): string {
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

export const dueDay = ({ dueDate, dueAt }: Task) => (dueAt ? localDay(new Date(dueAt)) : dueDate);

export const daysUntil = (day: string, today: string) =>
  (Date.parse(day) - Date.parse(today)) / DAY_MS;

/** The server does not know the reader's `today`, and names the date. */
export function describeDay(day: string, today: string | null): string {
  const year = today && today.slice(0, 4) !== day.slice(0, 4) ? 'numeric' : undefined;
  const format = { month: 'short', day: 'numeric', year, timeZone: 'UTC' } as const;
  const near = today && NEAR_DAYS[daysUntil(day, today)];
  return near || new Date(day).toLocaleDateString('en-US', format);
}
