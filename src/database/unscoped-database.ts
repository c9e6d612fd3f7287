import type { Sql } from 'sql-template-tag';
import type { DataSource, EntityManager } from 'typeorm';
import { withConnection } from './connection.js';
import { STATEMENT_TIMEOUT_MS } from './data-source.js';
import { rowsOf } from './workspace-database.js';

/**
 * The one door past row-level security: for tables that belong to no workspace, and for the
 * queries in `AcrossWorkspaces`. The linter lists who may import it.
 *
 * It has its own pool, so that a workspace's transaction can use it without waiting on its peers.
 */
export class UnscopedDatabase {
  constructor(readonly dataSource: DataSource) {}

  query<Row>(statement: Sql): Promise<Row[]> {
    return withConnection(this.dataSource, (runner) => rowsOf<Row>(runner, statement));
  }

  read<T>(work: (manager: EntityManager) => Promise<T>): Promise<T> {
    return withConnection(this.dataSource, (runner) => work(runner.manager));
  }

  transaction<T>(work: (manager: EntityManager) => Promise<T>): Promise<T> {
    return withConnection(this.dataSource, (runner) =>
      runner.manager.transaction('READ COMMITTED', async (manager) => {
        await manager.query(`SET LOCAL statement_timeout = ${STATEMENT_TIMEOUT_MS};
          SET LOCAL idle_in_transaction_session_timeout = ${STATEMENT_TIMEOUT_MS}`);
        return work(manager);
      }),
    );
  }
}
