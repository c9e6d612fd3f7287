type Step = () => Promise<unknown>;

/** Undoes a start-up in reverse order. */
export class CleanupStack {
  private readonly steps: Step[] = [];
  private finished?: Promise<void>;

  add(step: Step): void {
    this.steps.unshift(step);
  }

  /** Runs every step once, also after one has failed, and then throws the first failure. */
  readonly run = (): Promise<void> => (this.finished ??= this.runSteps());

  /** Gives `start` a stack to fill, and runs it if `start` fails half-way. */
  static async guard<T>(start: (cleanup: CleanupStack) => Promise<T>): Promise<T> {
    const cleanup = new CleanupStack();
    try {
      return await start(cleanup);
    } catch (error) {
      // The failure that stopped the start is the one worth reporting.
      await cleanup.run().catch(() => undefined);
      throw error;
    }
  }

  private async runSteps(): Promise<void> {
    const failures: unknown[] = [];
    for (const step of this.steps) await step().catch((error: unknown) => failures.push(error));
    if (failures.length > 0) throw failures[0];
  }
}
