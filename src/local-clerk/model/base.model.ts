import type { RecordStore } from '../state/record.store.js';

/** Tells the world of a change that happened `at` a time in milliseconds. */
export type Announce = (type: string, data: object, at: number) => void;

export abstract class Model {
  constructor(
    protected readonly store: RecordStore,
    protected readonly announce: Announce,
  ) {}
}
