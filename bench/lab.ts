import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import pRetry from 'p-retry';
import pg from 'pg';
import type { CleanupStack } from '../src/cli/cleanup-stack.js';
import { startEmbeddedPostgres } from '../src/cli/embedded-postgres.js';
import { probePort } from '../src/cli/loopback.js';
import { type LocalClerk, startLocalClerk } from '../src/local-clerk/index.js';

export interface Contender {
  url: string;
  /** Resident memory now, in MB. */
  memory(): number;
}

export interface User {
  id: string;
  token: string;
}

const SCRIPTS = {
  docket: '../src/main.js',
  recipe: 'servers/recipe.js',
  floor: 'servers/floor.js',
};
const { BENCH_PROFILE } = process.env;
const PROFILING = BENCH_PROFILE ? ['--cpu-prof', `--cpu-prof-dir=${resolve(BENCH_PROFILE)}`] : [];
// 1 GB and 4 GB, as on a small production server. Durability stays as it is by default: on.
const POSTGRES_SETTINGS = { shared_buffers: 131_072, max_wal_size: 4096 };

/** One PostgreSQL and one local Clerk, with servers as processes of their own. */
export class Lab {
  private constructor(
    readonly clerk: LocalClerk,
    private readonly postgresUrl: string,
    private readonly folder: string,
    private readonly cleanup: CleanupStack,
  ) {}

  static async open(cleanup: CleanupStack): Promise<Lab> {
    const folder = await mkdtemp(join(tmpdir(), 'docket-bench-'));
    cleanup.add(() => rm(folder, { recursive: true }));
    await chmod(folder, 0o711);
    const postgres = await startEmbeddedPostgres({
      dataDir: join(folder, 'postgres'),
      settings: POSTGRES_SETTINGS,
    });
    cleanup.add(postgres.stop);
    const clerk = await startLocalClerk();
    cleanup.add(() => clerk.close());

    const lab = new Lab(clerk, postgres.url, folder, cleanup);
    for (const name of ['docket', 'recipe'])
      await lab.sql('postgres', `CREATE DATABASE bench_${name}`);
    return lab;
  }

  async sql<Row extends object>(
    database: 'postgres' | 'bench_docket' | 'bench_recipe',
    text: string,
  ): Promise<Row[]> {
    const client = new pg.Client(this.urlOf(database));
    await client.connect();
    return client
      .query<Row>(text)
      .then(({ rows }) => rows)
      .finally(() => client.end());
  }

  users(count: number, orgId?: string): Promise<User[]> {
    const create = async () => {
      const { id } = this.clerk.users.create();
      if (orgId) this.clerk.memberships.create({ orgId, userId: id });
      return {
        id,
        token: await this.clerk.sessionToken({ userId: id, orgId, expiresInSeconds: 7200 }),
      };
    };
    return Promise.all(Array.from({ length: count }, create));
  }

  /** Docket runs with its defaults, but for a rate limit that counts every request and is never hit. */
  async start(name: keyof typeof SCRIPTS): Promise<Contender> {
    const port = await probePort(0);
    const log = openSync(join(this.folder, `${name}.log`), 'a');
    const child = spawn(
      process.execPath,
      [...PROFILING, fileURLToPath(new URL(SCRIPTS[name], import.meta.url))],
      {
        cwd: this.folder,
        stdio: ['ignore', log, 'inherit'],
        env: {
          ...this.clerk.env,
          NODE_ENV: 'production',
          CLERK_TELEMETRY_DISABLED: '1',
          DATABASE_URL: this.urlOf(name === 'docket' ? 'bench_docket' : 'bench_recipe'),
          FRONTEND_URL: 'http://localhost:3000',
          RATE_LIMIT_PER_MINUTE: '1000000000',
          HOST: '127.0.0.1',
          PORT: String(port),
        },
      },
    );
    closeSync(log);
    const exited = once(child, 'exit');
    this.cleanup.add(async () => void (child.kill() && (await exited)));

    const url = `http://127.0.0.1:${port}`;
    await pRetry(() => fetch(`${url}/health`), { retries: 300, factor: 1, minTimeout: 100 });
    const memory = () => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) / 1024;
    return { url, memory };
  }

  private urlOf(database: string): string {
    return Object.assign(new URL(this.postgresUrl), { pathname: database }).href;
  }
}
