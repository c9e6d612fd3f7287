import { invalidParam } from '../clerk.error.js';
import { only, TEXT } from '../server/request.schemas.js';
import type { Stamped } from '../state/records.js';

const DEFAULT_LIMIT = 10;
const MAX_LIMIT = 500;

export interface ListQuery {
  limit: number;
  offset: number;
  order_by: string;
}

export type SortKeys<T> = Record<string, (row: T) => string | number | null>;

export const listSchema = (filters: Record<string, object> = {}) => ({
  querystring: only({
    limit: { type: 'integer', minimum: 1, maximum: MAX_LIMIT, default: DEFAULT_LIMIT },
    offset: { type: 'integer', minimum: 0, default: 0 },
    order_by: { ...TEXT, default: '-created_at' },
    ...filters,
  }),
});

/** Rows that tie keep their order of creation, so that paging yields each of them once. */
export function sorted<T extends Stamped>(rows: T[], orderBy: string, keys: SortKeys<T> = {}): T[] {
  const allKeys = new Map(Object.entries(keys)).set('created_at', (row) => row.createdAt);
  // An unescaped + in a query string arrives as a space.
  const keyOf = allKeys.get(orderBy.replace(/^[-+ ]/, ''));
  if (!keyOf) throw invalidParam('order_by', `Order by one of: ${[...allKeys.keys()].join(', ')}.`);

  const ascending = rows.toSorted((a, b) => {
    const [left, right] = [keyOf(a) ?? '', keyOf(b) ?? ''];
    return Number(left > right) - Number(left < right);
  });
  return orderBy.startsWith('-') ? ascending.reverse() : ascending;
}

export const page = <T>(rows: T[], { limit, offset }: ListQuery) =>
  rows.slice(offset, offset + limit);

export const countedPage = <T>(rows: T[], query: ListQuery, toResource: (row: T) => object) => ({
  data: page(rows, query).map(toResource),
  total_count: rows.length,
});

export const isAmong = (wanted: string[] | undefined, value: string | null) =>
  !wanted || (value !== null && wanted.includes(value));

/** For the id filters in which `-id` excludes, and `id` or `+id` includes. */
export function passesIdFilter(filter: string[] | undefined, ids: () => string[]): boolean {
  if (!filter) return true;
  const own = ids();
  if (own.some((id) => filter.includes(`-${id}`))) return false;
  const included = filter.filter((entry) => !entry.startsWith('-'));
  return included.length === 0 || included.some((id) => own.includes(id.replace(/^[+ ]/, '')));
}

export const mentions = (query: string | undefined, texts: (string | null)[]) =>
  !query || texts.some((text) => text?.toLowerCase().includes(query.toLowerCase()));
