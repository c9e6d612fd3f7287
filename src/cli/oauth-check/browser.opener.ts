import { spawn } from 'node:child_process';

const OPENERS: Partial<Record<NodeJS.Platform, [string, ...string[]]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

export function tryToOpenBrowser({ href }: URL): void {
  const [program, ...args] = OPENERS[process.platform] ?? ['xdg-open'];
  spawn(program, [...args, href], { stdio: 'ignore', detached: true })
    .on('error', () => console.log('No browser could be started. Open the address yourself.\n'))
    .unref();
}
