import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A JSON file that only its owner can read. Without a directory, nothing is kept. */
export class StateFile<T> {
  private readonly path?: string;

  constructor(directory: string | undefined, name: string) {
    if (directory !== undefined) this.path = join(directory, name);
  }

  read(): T | undefined {
    if (!this.path || !existsSync(this.path)) return undefined;
    const text = readFileSync(this.path, 'utf8');
    try {
      return JSON.parse(text) as T;
    } catch {
      // The parser's own message would quote the file, which holds secrets.
      throw new Error(`${this.path} is not valid JSON. Delete it to start afresh.`);
    }
  }

  write(content: T): void {
    if (!this.path) return;
    mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
    const draft = `${this.path}.${process.pid}.tmp`;
    writeFileSync(draft, JSON.stringify(content), { mode: 0o600, flush: true });
    renameSync(draft, this.path);
  }
}
