import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chmod, cp, mkdir, mkdtemp, realpath, rename, rm, symlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CommandError } from '../command.error.js';
import { canReach, chooseAccount, isRoot, type Account } from './account.js';
import { findBinaries, type Binaries } from './binaries.js';

/** Where one embedded PostgreSQL lives, and who runs it. */
export interface Installation {
  /** Holds the cluster and its password. */
  home: string;
  cluster: string;
  passwordFile: string;
  programs: string;
  /** Set only under root. */
  account?: Account;
}

const CLUSTER = 'cluster';
const PASSWORD = 'password';
const RELOCATION_LINK = 'relocated';
const RELOCATION_PARENTS = ['/var/lib', '/var/tmp', tmpdir()];
const OWNER_ONLY = 0o700;
const OTHERS_PASS_THROUGH = 0o711;

/**
 * Makes a private folder that PostgreSQL's account can pass through, and says whether it is new.
 * One that exists keeps its permissions.
 */
export async function makeDataFolder(folder: string): Promise<boolean> {
  if (!(await mkdir(folder, { recursive: true }))) return false;
  await chmod(folder, isRoot() ? OTHERS_PASS_THROUGH : OWNER_ONLY);
  return true;
}

export async function prepareInstallation(
  dataDir: string,
  notify: (message: string) => void,
): Promise<Installation> {
  const binaries = findBinaries();
  const link = join(dataDir, RELOCATION_LINK);
  let home = await realpath(existsSync(link) ? link : dataDir);
  if (!isRoot()) return layOut(home, binaries.folder);

  const account = chooseAccount(join(home, CLUSTER));
  if (!canReach(account, home)) home = await relocate(home, link, account);
  if (existsSync(link)) {
    notify(
      `PostgreSQL does not run as root and its account cannot enter ${dataDir}, ` +
        `so the database is kept in ${home}.`,
    );
  }
  return { ...layOut(home, await reachableBinaries(binaries, home, account)), account };
}

function layOut(home: string, binaries: string): Installation {
  return {
    home,
    cluster: join(home, CLUSTER),
    passwordFile: join(home, PASSWORD),
    programs: join(binaries, 'bin'),
  };
}

/** Moves to a new folder that the account can enter, rather than open up one that is not ours. */
async function relocate(oldHome: string, link: string, account: Account): Promise<string> {
  for (const parent of RELOCATION_PARENTS) {
    if (!canReach(account, parent)) continue;
    const home = await mkdtemp(join(parent, 'docket-postgres-')).catch(() => undefined);
    if (!home) continue;

    await chmod(home, OTHERS_PASS_THROUGH);
    // Copy, link, then remove: an interruption at any point leaves one whole database in use.
    const kept = [CLUSTER, PASSWORD].map((name) => join(oldHome, name)).filter(existsSync);
    if (kept.length > 0) execFileSync('cp', ['-Rp', ...kept, home]);
    await rm(link, { force: true });
    await symlink(home, link);
    for (const path of kept) await rm(path, { recursive: true });
    return realpath(home);
  }
  throw new CommandError(
    `PostgreSQL does not run as root and its account cannot enter ${oldHome}. ` +
      'Run Docket as an ordinary user, or set DOCKET_DATA_DIR or DATABASE_URL.',
  );
}

async function reachableBinaries(binaries: Binaries, home: string, account: Account) {
  if (canReach(account, join(binaries.folder, 'bin/postgres'))) return binaries.folder;

  const copy = join(home, `binaries-${binaries.version}`);
  if (!existsSync(copy)) {
    const draft = `${copy}.draft`;
    await rm(draft, { recursive: true, force: true });
    await cp(binaries.folder, draft, { recursive: true, verbatimSymlinks: true });
    execFileSync('chmod', ['-R', 'a+rX', draft]);
    await rename(draft, copy);
  }
  return copy;
}
