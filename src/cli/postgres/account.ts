import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { CommandError } from '../command.error.js';

/** PostgreSQL refuses to run as root, so root runs it under another account. */
export interface Account {
  uid: number;
  gid: number;
}

const UNPRIVILEGED_ACCOUNTS = ['postgres', 'nobody'];

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

/** Whoever owns the existing cluster, else the first unprivileged account this system has. */
export function chooseAccount(cluster: string): Account {
  const owner = statSync(cluster, { throwIfNoEntry: false });
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };

  for (const name of UNPRIVILEGED_ACCOUNTS) {
    const [uid, gid] = [lookUpId('-u', name), lookUpId('-g', name)];
    if (uid > 0 && gid > 0) return { uid, gid };
  }
  throw new CommandError(
    'PostgreSQL does not run as root, and there is no "postgres" or "nobody" account to use. ' +
      'Run Docket as an ordinary user, or set DATABASE_URL.',
  );
}

/** Whether the account can enter this folder or run this program. */
export function canReach(account: Account, path: string): boolean {
  return spawnSync('test', ['-x', path], { ...account, cwd: '/' }).status === 0;
}

function lookUpId(flag: string, name: string): number {
  return Number(spawnSync('id', [flag, name], { encoding: 'utf8' }).stdout);
}
