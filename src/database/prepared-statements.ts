import type pg from 'pg';

/** Bounds what each connection holds: a table has one INSERT for each set of columns given. */
const MAX_STATEMENTS = 100;

/**
 * Names the statements worth preparing, on connections that can keep them. Only INSERTs are: they have
 * one plan, while the best plan for a read depends on the workspace's size.
 */
export class PreparedStatements {
  private readonly names = new Map<string, string>();
  private readonly isDirect = new WeakMap<pg.Client, boolean>();

  nameFor(client: pg.Client, text: string): string | undefined {
    if (!text.startsWith('INSERT') || !this.reachesPostgresDirectly(client)) return undefined;
    if (!this.names.has(text) && this.names.size < MAX_STATEMENTS) {
      this.names.set(text, `docket_${this.names.size}`);
    }
    return this.names.get(text);
  }

  /** A pooler makes up the process id in its greeting. Until we know, nothing is prepared. */
  private reachesPostgresDirectly(client: pg.Client): boolean {
    const known = this.isDirect.get(client);
    if (known !== undefined) return known;
    this.isDirect.set(client, false);
    const { processID } = client as pg.Client & { processID: number };
    client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid').then(
      ({ rows }) => this.isDirect.set(client, rows[0]?.pid === processID),
      () => this.isDirect.delete(client),
    );
    return false;
  }
}
