import { setTimeout as sleep } from 'node:timers/promises';
import { type ClerkClient, createClerkClient } from '@clerk/backend';
import pRetry from 'p-retry';
import { CLERK_API_URL, type ClerkAuthOptions } from './clerk-auth.options.js';
import { clerkUnavailable } from './refusals.js';
import { asObject } from './tokens/claims.js';

export interface Patience {
  timeoutMs: number;
  retries: number;
  /** A longer `Retry-After` fails the call instead. */
  longestWaitMs: number;
}

/** While someone waits for an answer. */
const IN_REQUEST: Patience = { timeoutMs: 2000, retries: 1, longestWaitMs: 1000 };
export const IN_BACKGROUND: Patience = { timeoutMs: 15_000, retries: 6, longestWaitMs: 120_000 };

const FIRST_PAUSE_MS = 100;

/** As the SDK's errors have them. A network failure has no status. */
interface Failure {
  status?: number;
  retryAfter?: number;
  errors?: unknown[];
}

/** Clerk's Backend API with the time-outs and retries that its SDK lacks. */
export class ClerkApi {
  private readonly client: ClerkClient;

  constructor(
    { secretKey, apiUrl = CLERK_API_URL }: Pick<ClerkAuthOptions, 'secretKey' | 'apiUrl'>,
    private readonly patience = IN_REQUEST,
  ) {
    this.client = createClerkClient({ secretKey, apiUrl, telemetry: { disabled: true } });
  }

  /** Undefined when Clerk answers with one of the `absent` statuses; 503 for any other failure. */
  async ask<T>(call: (client: ClerkClient) => Promise<T>, absent = [404]): Promise<T | undefined> {
    const { timeoutMs, retries } = this.patience;
    try {
      return await pRetry(() => within(timeoutMs, call(this.client)), {
        retries,
        minTimeout: FIRST_PAUSE_MS,
        factor: 3,
        randomize: true,
        shouldRetry: ({ error }) => this.waitToRetry(error as Failure),
      });
    } catch (error) {
      const { status = 0, errors } = error as Failure;
      // A 404 with none of Clerk's errors in it comes from a proxy or a wrong address.
      if (absent.includes(status) && errors?.length !== 0) return undefined;
      throw clerkUnavailable(error);
    }
  }

  /** For what the SDK does not cover, or covers wrongly. With a body, it is a POST. */
  fetchJson(url: string, { bearer, body }: { bearer: string; body?: object }, absent: number[]) {
    return this.ask(async () => {
      const response = await fetch(url, {
        method: body ? 'POST' : 'GET',
        headers: {
          authorization: `Bearer ${bearer}`,
          ...(body && { 'content-type': 'application/json' }),
        },
        body: body && JSON.stringify(body),
        signal: AbortSignal.timeout(this.patience.timeoutMs),
      });
      const text = await response.text();
      if (response.ok) return asObject(JSON.parse(text));
      const retryAfter = Number(response.headers.get('retry-after')) || 0;
      const failure: Failure = { status: response.status, retryAfter };
      throw Object.assign(new Error(`Clerk answered ${response.status}`), failure);
    }, absent);
  }

  private async waitToRetry({ status, retryAfter = 0 }: Failure): Promise<boolean> {
    const isPassing = !status || status === 429 || status >= 500;
    if (!isPassing || retryAfter * 1000 > this.patience.longestWaitMs) return false;
    await sleep(retryAfter * 1000);
    return true;
  }
}

/** The SDK takes no abort signal, so a late reply is ignored rather than cancelled. */
function within<T>(timeoutMs: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, timeoutMs, new Error('Clerk did not answer in time'));
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
    timer.unref();
  });
}
