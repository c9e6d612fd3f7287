import { setInterval, clearInterval } from 'node:timers';
import { buildIfStale } from './build-if-stale.js';

const PARENT_CHECK_MS = 200;

if (process.env.npm_lifecycle_event === 'start') stopWithParent();
buildIfStale();

// In this process rather than a child, so that signals need no forwarding.
const { readEnvironment } = await import('../dist/config/environment.js');
const { runDocket } = await import('../dist/cli/run-docket.js');
const command = readEnvironment().NODE_ENV === 'production' ? 'serve' : 'dev';
await runDocket([command, ...process.argv.slice(2)]);

/** npm passes SIGTERM to the shell it ran us in, and dash dies without passing it on. */
function stopWithParent() {
  const parent = process.ppid;
  const check = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(check);
    process.kill(process.pid, 'SIGTERM');
  }, PARENT_CHECK_MS).unref();
}
