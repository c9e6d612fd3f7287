import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { realpath, rm } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CommandError, errorCode } from './command.error.js';

const DIGEST_LENGTH = 24;
const LEAVES_SOCKET_FILE = process.platform !== 'linux' && process.platform !== 'win32';

/**
 * Claims a folder for this process and returns the function that releases it. The lock is a local
 * socket, which ends with its process however that dies, so no process id has to be trusted.
 */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const address = await lockAddress(folder);
  if (LEAVES_SOCKET_FILE && !(await isFolderLocked(folder))) await rm(address, { force: true });

  const server = createServer((socket) => socket.destroy()).listen(address);
  try {
    await once(server, 'listening');
  } catch (error) {
    if (errorCode(error) !== 'EADDRINUSE') throw error;
    throw new CommandError(
      `Docket is already running with the data in ${folder}. ` +
        'Stop that one first, or set DOCKET_DATA_DIR to another folder.',
    );
  }
  server.unref();
  return async () => void (await once(server.close(), 'close'));
}

export async function isFolderLocked(folder: string): Promise<boolean> {
  try {
    const socket = connect(await lockAddress(folder));
    await once(socket, 'connect');
    socket.destroy();
    return true;
  } catch {
    return false;
  }
}

async function lockAddress(folder: string): Promise<string> {
  const digest = createHash('sha256').update(await realpath(folder));
  const name = `docket-${digest.digest('hex').slice(0, DIGEST_LENGTH)}`;
  if (LEAVES_SOCKET_FILE) return join(tmpdir(), `${name}.sock`);
  return process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : `\0${name}`;
}
