import pg from 'pg';
import { STATEMENT_TIMEOUT_MS } from './data-source.js';
import { LOCKS } from './locks.js';

/** Where a statement runs and on whose behalf. An `AuthContext` is one; a job has no user. */
export interface WorkspaceScope {
  readonly workspaceId: string;
  readonly userId?: string;
  readonly clientId?: string | null;
  readonly actor?: { readonly userId: string } | null;
}

export type Access = 'read' | 'write';

/**
 * A built-in role that the database's owner and a superuser can both assume. It owns no table, so
 * row-level security binds it, and nobody needs the right to create roles.
 */
export const TENANT_ROLE = 'pg_database_owner';
const ABANDONED_TRANSACTION_MS = 15_000;

/** Everything is LOCAL: nothing stays on the connection, so a transaction pooler may share it. */
export function begin(
  { workspaceId, userId, clientId, actor }: WorkspaceScope,
  access: Access,
): string {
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
