import { notFound } from '../clerk.error.js';

/** Records in order of creation, found by id or by any of the keys that `keysOf` gives them. */
export class RecordTable<T extends { readonly id: string }> {
  private readonly rows = new Map<string, T>();
  private readonly index = new Map<string, Set<T>>();

  constructor(
    private readonly noun: string,
    private readonly onChange: () => void,
    private readonly keysOf: (row: T) => string[] = () => [],
  ) {}

  all(): T[] {
    return [...this.rows.values()];
  }

  find(id: string): T | undefined {
    return this.rows.get(id);
  }

  get(id: string): T {
    const row = this.find(id);
    if (!row) throw notFound(`No ${this.noun} has the id "${id}".`);
    return row;
  }

  lookUp(key: string): T[] {
    return [...(this.index.get(key) ?? [])];
  }

  put(row: T): T {
    this.unindex(row.id);
    this.rows.set(row.id, row);
    for (const key of this.keysOf(row)) {
      this.index.set(key, (this.index.get(key) ?? new Set<T>()).add(row));
    }
    this.onChange();
    return row;
  }

  delete(id: string): void {
    this.unindex(id);
    this.rows.delete(id);
    this.onChange();
  }

  deleteByKey(key: string): void {
    for (const row of this.lookUp(key)) this.delete(row.id);
  }

  private unindex(id: string): void {
    const row = this.rows.get(id);
    if (!row) return;
    for (const key of this.keysOf(row)) {
      const rows = this.index.get(key);
      rows?.delete(row);
      if (rows?.size === 0) this.index.delete(key);
    }
  }
}
