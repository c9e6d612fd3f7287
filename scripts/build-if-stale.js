import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const COMPILER = join(ROOT, 'node_modules/@nestjs/cli/bin/nest.js');
const COMMAND = join(ROOT, 'dist/cli/docket.js');
const INPUTS = ['src', 'package.json', 'package-lock.json', 'tsconfig.json', 'nest-cli.json'];

export const canBuild = existsSync(COMPILER);

/** Leaves an up-to-date dist, or exits. Without the compiler, an existing dist is used as it is. */
export function buildIfStale() {
  if (!canBuild) {
    if (existsSync(COMMAND)) return;
    fail('Docket is not built and its compiler is not installed. Run `npm ci --include=dev`.');
  }
  if (existsSync(COMMAND) && modifiedAt(COMMAND) >= newestInput()) return;

  // All on stderr: stdout may be capturing a token.
  console.error('Building Docket...');
  const build = spawnSync(process.execPath, [COMPILER, 'build'], {
    cwd: ROOT,
    stdio: ['ignore', process.stderr, process.stderr],
  });
  if (build.status !== 0) {
    // What a failed build wrote must not pass for fresh next time.
    rmSync(COMMAND, { force: true });
    fail('The build failed.');
  }
  chmodSync(COMMAND, 0o755);
}

/** Folders count too: deleting a file changes only its folder's time. */
function newestInput() {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true }).map((f) => join('src', f));
  return Math.max(...[...INPUTS, ...sources].map((path) => modifiedAt(join(ROOT, path))));
}

function modifiedAt(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function fail(message) {
  console.error(message);
  process.exit(1);
}
