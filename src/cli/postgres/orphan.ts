import { readFile, rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import pg from 'pg';
import { errorCode } from '../command.error.js';
import { connectionUrl, pidFile, stopCluster } from './cluster.js';
import type { Installation } from './installation.js';

const PORT_LINE = 3;
const STARTING_OR_STOPPING = '57P03';
const CONNECT_TIMEOUT_MS = 5000;
const RETRY_MS = 200;
const MAX_ATTEMPTS = 100;

/**
 * Clears up after a Docket that was killed. The process id on file may be someone else's by now, so
 * it is signalled only if a server answers to our password and says that it runs on our files.
 */
export async function clearOrphan(installation: Installation): Promise<void> {
  const record = await readFile(pidFile(installation), 'utf8').catch(() => undefined);
  if (record === undefined) return;

  const port = Number(record.split('\n')[PORT_LINE]);
  if (port > 0 && (await runsOurCluster(installation, port))) await stopCluster(installation);
  // Safe even if we are wrong: shared memory still keeps a second server off the same files.
  else await rm(pidFile(installation), { force: true });
}

async function runsOurCluster(installation: Installation, port: number): Promise<boolean> {
  const connectionString = await connectionUrl(installation, port);
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const client = new pg.Client({
      connectionString,
      ssl: false,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    });
    try {
      await client.connect();
      const { rows } = await client.query<{ data_directory: string }>('SHOW data_directory');
      return rows.some((row) => resolve(row.data_directory) === installation.cluster);
    } catch (error) {
      if (errorCode(error) !== STARTING_OR_STOPPING) return false;
    } finally {
      await client.end();
    }
    await setTimeout(RETRY_MS);
  }
  return false;
}
