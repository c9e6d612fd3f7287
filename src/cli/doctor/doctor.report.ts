import { errorCode } from '../command.error.js';

const STATUS_WIDTH = 5;
const NAME_WIDTH = 15;

export interface Finding {
  status: 'ok' | 'warn' | 'FAIL' | 'skip';
  text: string;
}

export const ok = (text: string): Finding => ({ status: 'ok', text });
export const warning = (text: string): Finding => ({ status: 'warn', text });
export const failure = (text: string): Finding => ({ status: 'FAIL', text });
export const skipped = (text: string): Finding => ({ status: 'skip', text });

/** Prints a line for each finding. What servers say is printed without secrets or control codes. */
export class DoctorReport {
  failures = 0;

  constructor(private readonly secrets: string[] = []) {}

  add(name: string, { status, text }: Finding): void {
    if (status === 'FAIL') this.failures++;
    const line = `${status.padEnd(STATUS_WIDTH)} ${name.padEnd(NAME_WIDTH)} ${text}`;
    console.log(line.replace(/\p{C}/gu, ' '));
  }

  /** Says whether it passed. An error fails it, and is shown with `advice`. */
  async check(name: string, advice: string, work: () => Promise<Finding>): Promise<boolean> {
    const finding = await work().catch((error) => failure(`${this.describe(error)}. ${advice}`));
    this.add(name, finding);
    return finding.status !== 'FAIL';
  }

  /** The innermost cause says most: `fetch`, for one, says only that it failed. */
  private describe(error: unknown): string {
    if (error instanceof Error && error.cause) return this.describe(error.cause);
    const said = error instanceof Error ? error.message || errorCode(error) : error;
    return this.secrets
      .reduce((text, secret) => text.replaceAll(secret, '[hidden]'), String(said))
      .replace(/\.$/, '');
  }
}
