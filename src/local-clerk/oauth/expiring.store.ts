import { LRUCache } from 'lru-cache';
import { newSecret } from './secret.digest.js';

const LIFETIME_MS = 10 * 60_000;
const MAX_ENTRIES = 10_000;

/** Holds values for ten minutes under keys that cannot be guessed. */
export class ExpiringStore<T> {
  // Expiry goes by the wall clock, which a test can move, and not by the cache's own.
  private readonly entries = new LRUCache<string, { value: T; until: number }>({
    max: MAX_ENTRIES,
  });

  constructor(private readonly keyPrefix: string) {}

  add(value: T): string {
    const key = newSecret(this.keyPrefix);
    this.entries.set(key, { value, until: Date.now() + LIFETIME_MS });
    return key;
  }

  find(key: string): T | undefined {
    const entry = this.entries.get(key);
    return entry && entry.until > Date.now() ? entry.value : undefined;
  }

  delete(key: string): void {
    this.entries.delete(key);
  }
}
