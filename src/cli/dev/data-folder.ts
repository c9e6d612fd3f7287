import { readFile, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Environment } from '../../config/environment.js';

/** How `docket token` reaches the local Clerk of the `docket dev` that is running. */
export interface ClerkAddress {
  url: string;
  secretKey: string;
}

const DEFAULT_FOLDER = '.docket';
const ADDRESS_FILE = 'clerk-address.json';

export function dataFolder(env: Environment): string {
  return resolve(env.DOCKET_DATA_DIR ?? DEFAULT_FOLDER);
}

export async function saveClerkAddress(folder: string, { url, secretKey }: ClerkAddress) {
  await writeFile(join(folder, ADDRESS_FILE), JSON.stringify({ url, secretKey }), { mode: 0o600 });
}

export function readClerkAddress(folder: string): Promise<ClerkAddress | undefined> {
  return readFile(join(folder, ADDRESS_FILE), 'utf8')
    .then((text) => JSON.parse(text) as ClerkAddress)
    .catch(() => undefined);
}

export async function forgetClerkAddress(folder: string): Promise<void> {
  await rm(join(folder, ADDRESS_FILE), { force: true });
}
