import { Injectable } from '@nestjs/common';
import { AcrossWorkspaces } from '../database/across-workspaces.js';
import { WorkspaceDatabase } from '../database/workspace-database.js';
import type { BaseRecord } from '../http/record.dto.js';
import { type RecordKind, RecordStore } from './record-store.js';

/** Gives each feature the store for its kind of record. */
@Injectable()
export class Records {
  constructor(
    private readonly db: WorkspaceDatabase,
    private readonly across: AcrossWorkspaces,
  ) {}

  store<R extends BaseRecord, E extends { id: string }>(kind: RecordKind<R, E>): RecordStore<R, E> {
    return new RecordStore(kind, this.db, this.across);
  }
}
