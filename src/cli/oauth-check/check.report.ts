import { CommandError } from '../command.error.js';
import { diagnose } from './likely.causes.js';

const NAME_WIDTH = 16;

export interface Step {
  name: string;
  /** What to suspect when the error itself points to nothing. */
  usualCause: string;
}

/** Prints each step's outcome. What servers say is printed without secrets or control codes. */
export class CheckReport {
  private readonly secrets: string[] = [];

  conceal(...secrets: (string | null | undefined)[]): void {
    for (const secret of secrets) if (secret) this.secrets.push(secret);
  }

  /** A failure ends the check: each step needs the one before. */
  async step<T>(step: Step, work: () => Promise<T>, summary: (result: T) => string): Promise<T> {
    const name = step.name.padEnd(NAME_WIDTH);
    try {
      const result = await work();
      this.print(`ok    ${name} ${summary(result)}`);
      return result;
    } catch (error) {
      const { symptom, cause = step.usualCause } = diagnose(error);
      this.print(`FAIL  ${name} ${symptom}`);
      this.print(`      Likely cause: ${cause}`);
      throw new CommandError(`The check failed at "${step.name}".`);
    }
  }

  private print(line: string): void {
    const concealed = this.secrets.reduce((text, it) => text.replaceAll(it, '[hidden]'), line);
    console.log(concealed.replace(/\p{Cc}/gu, ' '));
  }
}
