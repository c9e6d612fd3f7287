import sql, { raw, type Sql } from 'sql-template-tag';
import { decodeCursor, encodeCursor } from '../http/cursor.js';
import { type FieldType, prose, uuid } from '../http/field-types.js';
import type { BaseRecord } from '../http/record.dto.js';
import { instant } from '../http/time-types.js';

/** An order to page in. The id breaks ties; an index on (workspace_id, column, id) serves it. */
export interface Sort<R> {
  column: string;
  descending?: boolean;
  /** The column's value for a record, and how to recognise one in a cursor. */
  keyOf: (record: R) => string | number;
  key: Pick<FieldType, 'accepts'>;
}

export const OLDEST_FIRST: Sort<BaseRecord> = {
  column: 'created_at',
  keyOf: ({ createdAt }) => createdAt,
  key: instant,
};

export const NEWEST_FIRST = reversed(OLDEST_FIRST);

export const BY_NAME: Sort<{ name: string }> = {
  column: 'name',
  keyOf: ({ name }) => name,
  key: prose(1000),
};

export function reversed<R>(sort: Sort<R>): Sort<R> {
  return { ...sort, descending: !sort.descending };
}

export function orderBy<R>({ column, descending }: Sort<R>): Sql {
  return raw(descending ? `ORDER BY ${column} DESC, id DESC` : `ORDER BY ${column}, id`);
}

export function cursorAfter<R extends BaseRecord>(sort: Sort<R>, record: R): string {
  return encodeCursor([nameOf(sort), sort.keyOf(record), record.id]);
}

/** The rows that follow a cursor. Unlike an offset, this costs the same on every page. */
export function following<R>(sort: Sort<R>, cursor: string | undefined): Sql | undefined {
  if (cursor === undefined) return undefined;
  const sameSort = { accepts: (name: unknown) => name === nameOf(sort) };
  const [, key, id] = decodeCursor<[string, string | number, string]>(cursor, [
    sameSort,
    sort.key,
    uuid,
  ]);
  return sql`(${raw(sort.column)}, id) ${raw(sort.descending ? '<' : '>')} (${key}, ${id})`;
}

function nameOf<R>({ column, descending }: Sort<R>): string {
  return descending ? `-${column}` : column;
}
