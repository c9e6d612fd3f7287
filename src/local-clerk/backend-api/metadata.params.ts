import { METADATA } from '../server/request.schemas.js';
import type { Metadata } from '../state/records.js';

export interface MetadataParams {
  public_metadata?: Metadata;
  private_metadata?: Metadata;
}

export const METADATA_PARAMS = { public_metadata: METADATA, private_metadata: METADATA };

const isObject = (value: unknown): value is Metadata =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function merge(current: Metadata, patch: Metadata): Metadata {
  const merged = new Map(Object.entries(current));
  for (const [key, value] of Object.entries(patch)) {
    const before = merged.get(key);
    if (value === null) merged.delete(key);
    else merged.set(key, isObject(value) ? merge(isObject(before) ? before : {}, value) : value);
  }
  return Object.fromEntries(merged);
}

/** PUT replaces. PATCH merges deeply, and there `null` removes a key. */
export const applyMetadata = (method: string, current: Metadata, given?: Metadata) =>
  given && method === 'PATCH' ? merge(current, given) : given;
