import { spawn, spawnSync, type SpawnOptions } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chown, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CommandError } from '../command.error.js';
import { LOOPBACK } from '../loopback.js';
import type { Installation } from './installation.js';

const SUPERUSER = 'postgres';
const PASSWORD_BYTES = 24;
const LOG_FILE = 'server.log';
const STOP_ARGUMENTS = ['stop', '--mode=fast', '--wait'];

/** Creates the cluster unless it exists. It takes its name only once it is whole. */
export async function ensureCluster(installation: Installation): Promise<void> {
  const { home, cluster, passwordFile, account } = installation;
  if (existsSync(cluster)) return;

  const draft = await mkdtemp(join(home, 'draft-'));
  await writeFile(passwordFile, randomBytes(PASSWORD_BYTES).toString('hex'), { mode: 0o600 });
  if (account) {
    for (const path of [draft, passwordFile]) await chown(path, account.uid, account.gid);
  }
  try {
    await run({ ...installation, cluster: draft }, 'initdb', [
      `--username=${SUPERUSER}`,
      `--pwfile=${passwordFile}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      // The built-in locale knows Unicode case and needs nothing from the operating system.
      '--locale=C',
      '--locale-provider=builtin',
      '--builtin-locale=C.UTF-8',
    ]);
    await rename(draft, cluster);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

export async function connectionUrl({ passwordFile }: Installation, port: number) {
  const password = await readFile(passwordFile, 'utf8');
  return `postgres://${SUPERUSER}:${password}@${LOOPBACK}:${port}/postgres`;
}

export async function startCluster(
  installation: Installation,
  settings: Record<string, string | number>,
): Promise<void> {
  const log = join(installation.cluster, LOG_FILE);
  const options = Object.entries({
    ...settings,
    listen_addresses: LOOPBACK,
    unix_socket_directories: '',
  }).map(([name, value]) => `-c ${name}=${value}`);

  await rm(log, { force: true });
  try {
    await run(installation, 'pg_ctl', ['start', '--wait', '-l', log, '-o', options.join(' ')]);
  } catch (error) {
    if (!existsSync(log)) throw error;
    throw new CommandError(`PostgreSQL did not start:\n${(await readFile(log, 'utf8')).trim()}`);
  }
}

export function pidFile({ cluster }: Installation): string {
  return join(cluster, 'postmaster.pid');
}

export async function stopCluster(installation: Installation): Promise<void> {
  if (existsSync(pidFile(installation))) await run(installation, 'pg_ctl', STOP_ARGUMENTS);
}

/** For the moment the process exits, when nothing can be awaited. */
export function stopClusterSync(installation: Installation): void {
  spawnSync(join(installation.programs, 'pg_ctl'), STOP_ARGUMENTS, spawnOptions(installation));
}

async function run(installation: Installation, program: string, args: string[]): Promise<void> {
  const child = spawn(join(installation.programs, program), args, {
    ...spawnOptions(installation),
    stdio: ['ignore', 'ignore', 'pipe'],
    // Out of Ctrl-C's reach: the database must outlast the API's last request.
    detached: true,
  });
  let complaints = '';
  child.stderr.on('data', (chunk: Buffer) => (complaints += chunk.toString()));
  // Windows hands the pipe on to the server, so there it stays open after a good start.
  const closed = new Promise((resolve) => child.once('close', resolve));
  await once(child, 'exit');
  if (child.exitCode === 0) return void child.stderr.destroy();
  await closed;
  throw new CommandError(`PostgreSQL's ${program} failed:\n${complaints.trim()}`);
}

function spawnOptions({ home, cluster, account }: Installation): SpawnOptions {
  // Our secrets and the user's own PG* variables are none of this server's business.
  const { PATH, SystemRoot, COMSPEC } = process.env;
  const env = { PATH, SystemRoot, COMSPEC, LC_ALL: 'C', PGDATA: cluster };
  return { ...account, cwd: home, env, windowsHide: true };
}
