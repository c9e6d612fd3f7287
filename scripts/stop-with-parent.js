import { clearInterval, setInterval } from 'node:timers';

const PARENT_CHECK_MS = 200;

/** npm passes SIGTERM to the shell it ran us in, and dash dies without passing it on. */
export function stopWithParent() {
  const parent = process.ppid;
  const check = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(check);
    process.kill(process.pid, 'SIGTERM');
  }, PARENT_CHECK_MS).unref();
}
