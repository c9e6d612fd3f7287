import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { UnscopedDatabase } from './unscoped-database.js';

/** Every query that looks at more than one workspace. None of them gives a record's content. */
@Injectable()
export class AcrossWorkspaces {
  constructor(private readonly db: UnscopedDatabase) {}

  /** Tells 403 from 404, and where a platform admin's delete must run. */
  async workspaceOf(table: Sql, id: string): Promise<string | undefined> {
    const [row] = await this.db.query<{ id: string }>(
      sql`SELECT workspace_id AS id FROM ${table} WHERE id = ${id}`,
    );
    return row?.id;
  }

  /** How far each of these workspaces' change feeds has come. */
  async feedHeads(workspaceIds: string[]): Promise<Map<string, number | null>> {
    const rows = await this.db.query<{ id: string; head: number | null }>(sql`
      SELECT id, (SELECT max(position) FROM changes WHERE workspace_id = id) AS head
      FROM unnest(${workspaceIds}::text[]) AS id`);
    return new Map(rows.map(({ id, head }) => [id, head]));
  }

  /** Where a chore has work to do. */
  async workspacesWith(table: Sql, where: Sql): Promise<string[]> {
    const rows = await this.db.query<{ id: string }>(
      sql`SELECT DISTINCT workspace_id AS id FROM ${table} WHERE ${where}`,
    );
    return rows.map(({ id }) => id);
  }
}
