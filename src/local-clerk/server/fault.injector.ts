import type { FastifyReply } from 'fastify';
import { ClerkError } from '../clerk.error.js';

export interface Fault {
  /** `error` is a 500, `rate-limit` a 429; `hang` holds the request until `recover()`. */
  mode: 'error' | 'hang' | 'rate-limit' | 'disconnect';
  /** Matched against the path without its query. Defaults to every request. */
  path?: RegExp;
  /** How many requests fail. Defaults to all of them until `recover()`. */
  times?: number;
  retryAfterSeconds?: number;
}

/** Makes requests fail on demand. Of several faults that match, the earliest added applies. */
export class FaultInjector {
  private faults: (Fault & { times: number })[] = [];
  private readonly hanging = new Set<() => void>();

  add(fault: Fault): void {
    this.faults.push({ ...fault, times: fault.times ?? Infinity });
  }

  recover(): void {
    this.faults = [];
    for (const release of this.hanging) release();
    this.hanging.clear();
  }

  async apply(path: string, reply: FastifyReply): Promise<void> {
    // Unlike test(), search() keeps no position in a global pattern.
    const fault = this.faults.find((each) => each.times > 0 && path.search(each.path ?? '') >= 0);
    if (!fault) return;
    fault.times -= 1;

    switch (fault.mode) {
      case 'error':
        throw new ClerkError(500, 'internal_clerk_error', 'The local Clerk was told to fail.');
      case 'rate-limit':
        reply.header('retry-after', fault.retryAfterSeconds ?? 1);
        throw new ClerkError(429, 'too_many_requests', 'Too many requests. Try again later.');
      case 'hang':
        await new Promise<void>((release) => this.hanging.add(release));
        // A write whose caller has given up must not happen long afterwards.
        if (reply.raw.destroyed) reply.hijack();
        return;
      case 'disconnect':
        reply.hijack().raw.destroy();
    }
  }
}
