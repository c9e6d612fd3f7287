import { isDeepStrictEqual } from 'node:util';
import type { Type } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { v7 as timeOrderedUuid } from 'uuid';
import type { AcrossWorkspaces } from '../database/across-workspaces.js';
import type { TenantEntity } from '../database/tenant.entity.js';
import type { WorkspaceDatabase, WorkspaceScope } from '../database/workspace-database.js';
import { assertVersion, type ExpectedVersions } from '../http/conditional-requests.js';
import { type Page, type PageQuery, toPage } from '../http/page.dto.js';
import { forbidden, notFound } from '../http/problem.js';
import type { BaseRecord } from '../http/record.dto.js';
import { all, type Condition } from './conditions.js';
import { definedEntries, RecordTable } from './record-table.js';
import { cursorAfter, following, NEWEST_FIRST, orderBy, type Sort } from './sort.js';

export interface RecordKind<R, E> {
  /** Singular, for messages. */
  name: string;
  record: Type<R>;
  entity: Type<E>;
  /** SQL for the record's fields that are not columns. */
  computed?: Record<string, string>;
}

export interface Listing<R> {
  where?: Condition[];
  sort?: Sort<R>;
}

/** A change to one record, to be made only if the caller may and the version is as expected. */
export interface Change<R> {
  id: string;
  expected?: ExpectedVersions;
  /** Throws if the caller may not change this record. */
  authorize: (current: R) => void;
}

/** Paging, patching, versions and not-found for one kind of record. Who may do what is not here. */
export class RecordStore<R extends BaseRecord, E extends TenantEntity> {
  readonly table: RecordTable;

  constructor(
    readonly kind: RecordKind<R, E>,
    private readonly db: WorkspaceDatabase,
    private readonly across: AcrossWorkspaces,
  ) {
    const entity = db.dataSource.getMetadata(kind.entity);
    this.table = new RecordTable(entity, kind.record, kind.computed);
  }

  async page(scope: WorkspaceScope, query: PageQuery, listing: Listing<R>): Promise<Page<R>> {
    const { where = [], sort = NEWEST_FIRST } = listing;
    const matching = this.select(scope, [...where, following(sort, query.cursor)]);
    const rows = await this.db.read<R>(
      scope,
      sql`${matching} ${orderBy(sort)} LIMIT ${query.limit + 1}`,
    );
    return toPage(rows, query.limit, (last) => cursorAfter(sort, last));
  }

  find(scope: WorkspaceScope, where: Condition[]): Promise<R[]> {
    return this.db.read<R>(scope, this.select(scope, where));
  }

  /** 403 for a record of another workspace, 404 for none. */
  async get(scope: WorkspaceScope, id: string): Promise<R> {
    const [record] = await this.find(scope, [sql`id = ${id}`]);
    if (record) return record;
    if ((await this.workspaceOf(id)) === scope.workspaceId) throw notFound(this.kind.name);
    throw forbidden('outside_workspace', `This ${this.kind.name} is in another workspace.`);
  }

  async workspaceOf(id: string): Promise<string> {
    const workspaceId = await this.across.workspaceOf(this.table.name, id);
    if (workspaceId === undefined) throw notFound(this.kind.name);
    return workspaceId;
  }

  insert(scope: WorkspaceScope, values: Partial<E>): Promise<R> {
    const row = { ...values, id: timeOrderedUuid(), workspaceId: scope.workspaceId };
    return this.writeOne(scope, this.table.insert(row));
  }

  /** Runs `work` on the current record, in a transaction, after the change's checks. */
  change<S extends WorkspaceScope, T>(
    scope: S,
    { id, expected, authorize }: Change<R>,
    work: (tx: S, current: R) => Promise<T>,
  ): Promise<T> {
    return this.db.transaction(scope, async (tx) => {
      const current = await this.get(tx, id);
      authorize(current);
      assertVersion(current, expected);
      return work(tx, current);
    });
  }

  /** Writes the values that differ. If none does, the record keeps its version. */
  async save(tx: WorkspaceScope, current: R, values: Partial<E>): Promise<R> {
    const changed = definedEntries(values).filter(
      ([field, value]) => !isDeepStrictEqual(value, current[field as keyof R]),
    );
    if (changed.length === 0) return current;
    return this.writeOne(
      tx,
      this.table.update(Object.fromEntries(changed), sql`id = ${current.id}`),
    );
  }

  delete(scope: WorkspaceScope, change: Change<R>): Promise<void> {
    return this.change(scope, change, async (tx, { id }) => {
      await this.db.write(tx, sql`DELETE FROM ${this.table.name} WHERE id = ${id}`);
    });
  }

  private select({ workspaceId }: WorkspaceScope, where: Condition[]): Sql {
    const { fields, name } = this.table;
    return sql`SELECT ${fields} FROM ${name} WHERE workspace_id = ${workspaceId} AND ${all(where)}`;
  }

  private async writeOne(scope: WorkspaceScope, statement: Sql): Promise<R> {
    const [record] = await this.db.write<R>(scope, statement);
    if (!record) throw notFound(this.kind.name);
    return record;
  }
}
