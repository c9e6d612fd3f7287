import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export type Settings = Record<string, string>;

const SCRIPTS = fileURLToPath(new URL('../../../../scripts', import.meta.url));
const LOOPBACK_ONLY = new URL('loopback-only.js', import.meta.url);

/** One of the repository's scripts, on free ports, in an empty folder, with no developer's settings. */
export class Command {
  private readonly folder = mkdtempSync(join(tmpdir(), 'docket-web-'));
  readonly exitCode: Promise<number | null>;
  output = '';
  private readonly child;

  constructor(script: string, settings: Settings = {}) {
    const { PATH, HOME, TMPDIR } = process.env;
    const env = { PATH, HOME, TMPDIR, PORT: '0', WEB_PORT: '0', ...settings };
    this.child = spawn(process.execPath, [join(SCRIPTS, script)], {
      cwd: this.folder,
      env: { ...env, NODE_OPTIONS: `--import=${LOOPBACK_ONLY.href}` },
      stdio: ['ignore', 'pipe', 'pipe'],
      // A group of its own, to take a Ctrl-C as a terminal's job does.
      detached: true,
    });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.on('data', (text: Buffer) => (this.output += text.toString()));
    }
    this.exitCode = once(this.child, 'close').then(([code]) => code as number | null);
  }

  /** The pattern's group, once the output matches. */
  printed(pattern: RegExp): Promise<string> {
    return new Promise((resolve, reject) => {
      const check = () => {
        const found = pattern.exec(this.output)?.[1];
        if (found !== undefined) resolve(found);
      };
      this.child.stdout.on('data', check);
      check();
      void this.exitCode.then(() => reject(new Error(`It ended early:\n${this.output}`)));
    });
  }

  /** The settings that the running stack has supplied itself, such as the local Clerk's keys. */
  get supplied(): Settings {
    return JSON.parse(readFileSync(join(this.folder, '.docket/running.json'), 'utf8')) as Settings;
  }

  async pressCtrlC(): Promise<number | null> {
    const { pid, exitCode, signalCode } = this.child;
    if (pid && exitCode === null && signalCode === null) process.kill(-pid, 'SIGINT');
    const code = await this.exitCode;
    rmSync(this.folder, { recursive: true, force: true });
    return code;
  }
}
