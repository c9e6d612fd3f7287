import pg from 'pg';
import type { Sql } from 'sql-template-tag';
import type { DataSource, QueryRunner } from 'typeorm';
import { withConnection } from './connection.js';
import { STATEMENT_TIMEOUT_MS } from './data-source.js';
import { LOCKS } from './locks.js';
import { WriteTurns } from './write-turns.js';

/** Where a statement runs and on whose behalf. An `AuthContext` is one; a job has no user. */
export interface WorkspaceScope {
  readonly workspaceId: string;
  readonly userId?: string;
  readonly clientId?: string | null;
  readonly actor?: { readonly userId: string } | null;
}

type Access = 'read' | 'write';

/**
 * A built-in role that the database's owner and a superuser can both assume. It owns no table, so
 * row-level security binds it, and nobody needs the right to create roles.
 */
export const TENANT_ROLE = 'pg_database_owner';
const ABANDONED_TRANSACTION_MS = 15_000;

/**
 * Runs SQL inside one workspace, under row-level security.
 *
 * Writes to a workspace take turns on its lock. So what a transaction has checked stays true until
 * it commits, and two transactions cannot deadlock.
 */
export class WorkspaceDatabase {
  private readonly transactions = new WeakMap<WorkspaceScope, QueryRunner>();
  private readonly turns = new WriteTurns();

  constructor(readonly dataSource: DataSource) {}

  read<Row>(scope: WorkspaceScope, statement: Sql): Promise<Row[]> {
    return this.run(scope, 'read', statement);
  }

  write<Row>(scope: WorkspaceScope, statement: Sql): Promise<Row[]> {
    return this.run(scope, 'write', statement);
  }

  /**
   * Hands `work` a copy of the scope that is bound to one transaction. Whatever is given that copy,
   * in any service, joins the transaction.
   */
  transaction<S extends WorkspaceScope, T>(scope: S, work: (tx: S) => Promise<T>): Promise<T> {
    if (this.transactions.has(scope)) return work(scope);

    return this.connected(scope, 'write', async (runner) => {
      const tx = { ...scope };
      this.transactions.set(tx, runner);
      try {
        await runner.query(begin(scope, 'write'));
        const result = await work(tx);
        await commit(runner);
        return result;
      } catch (error) {
        await runner.query('ROLLBACK').catch(() => undefined);
        throw error;
      }
    });
  }

  private run<Row>(scope: WorkspaceScope, access: Access, statement: Sql): Promise<Row[]> {
    const joined = this.transactions.get(scope);
    if (joined) return rowsOf(joined, statement);

    // One round trip. If the first or second fails, PostgreSQL turns COMMIT into a rollback.
    return this.connected(scope, access, async (runner) => {
      await sendTogether(runner);
      const opened = runner.query(begin(scope, access));
      const rows = rowsOf<Row>(runner, statement);
      const committed = runner.query('COMMIT');
      for (const step of await Promise.allSettled([opened, rows, committed])) {
        if (step.status === 'rejected') throw step.reason;
      }
      return rows;
    });
  }

  private connected<T>(
    scope: WorkspaceScope,
    access: Access,
    work: (runner: QueryRunner) => Promise<T>,
  ) {
    const run = () => withConnection(this.dataSource, work);
    return access === 'read' ? run() : this.turns.take(scope.workspaceId, run);
  }
}

/** Everything is LOCAL: nothing stays on the connection, so a transaction pooler may share it. */
function begin({ workspaceId, userId, clientId, actor }: WorkspaceScope, access: Access): string {
  const workspace = pg.escapeLiteral(workspaceId);
  const confine = `SET LOCAL ROLE ${TENANT_ROLE}; SET LOCAL docket.workspace = ${workspace};
    SET LOCAL statement_timeout = ${STATEMENT_TIMEOUT_MS}`;
  if (access === 'read') return `BEGIN READ ONLY; ${confine}`;

  const author = JSON.stringify({ userId, clientId, impersonatorId: actor?.userId });
  return `BEGIN ISOLATION LEVEL READ COMMITTED; ${confine};
    SET LOCAL idle_in_transaction_session_timeout = ${ABANDONED_TRANSACTION_MS};
    SET LOCAL docket.author = ${pg.escapeLiteral(author)};
    SELECT pg_advisory_xact_lock(${LOCKS.workspace}, hashtext(${workspace}))`;
}

/** COMMIT alone would report success after a failed statement whose error `work` swallowed. */
function commit(runner: QueryRunner): Promise<unknown> {
  return runner.query('SELECT; COMMIT');
}

/** Holds back the socket's writes until this tick ends, which makes them one system call. */
async function sendTogether(runner: QueryRunner): Promise<void> {
  const { stream } = ((await runner.connect()) as pg.Client).connection;
  stream.cork();
  process.nextTick(() => stream.uncork());
}

export async function rowsOf<Row>(runner: QueryRunner, { text, values }: Sql): Promise<Row[]> {
  const { records } = await runner.query(text, values, true);
  return records as Row[];
}
