import { LRUCache } from 'lru-cache';

const MAX_KEYS = 10_000;
const QUIET_MS = 5000;

/** Callers that miss the same thing share one look-up, and for a moment also its outcome. */
export class Once {
  private readonly recent = new LRUCache<string, Promise<void>>({ max: MAX_KEYS, ttl: QUIET_MS });

  run(key: string, lookUp: () => Promise<void>): Promise<void> {
    let outcome = this.recent.get(key);
    if (!outcome) this.recent.set(key, (outcome = lookUp()));
    return outcome;
  }
}
