import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { AuthContext } from '../auth/index.js';
import type { Page } from '../http/page.dto.js';
import type { RecordStore } from '../records/record-store.js';
import { Records } from '../records/records.js';
import { taskFilters, textMatch } from './task-filters.js';
import type { TaskQuery } from './task-query.dto.js';
import { TASK_SORTS } from './task-sorts.js';
import { Task } from './task.dto.js';
import { TaskEntity } from './task.entity.js';

/** A match counts as common if it fills a page within this many pages' worth of rows. */
const NEARBY_PAGES = 20;

/** The tasks table, seen as the live tasks and as the trash. */
@Injectable()
export class TaskStore {
  readonly live: RecordStore<Task, TaskEntity>;
  readonly trashed: RecordStore<Task, TaskEntity>;

  constructor(records: Records) {
    const kind = { record: Task, entity: TaskEntity };
    this.live = records.store({
      ...kind,
      name: 'task',
      feedScope: 'read:tasks',
      visible: sql`trashed_at IS NULL`,
    });
    this.trashed = records.store({
      ...kind,
      name: 'trashed task',
      visible: sql`trashed_at IS NOT NULL`,
    });
  }

  /**
   * A common word or label is found fastest by reading in order, a rare one through its index. The
   * planner cannot tell which it has, and a wrong guess reads the whole workspace, so we try both.
   */
  async page(auth: AuthContext, query: TaskQuery): Promise<Page<Task>> {
    const store = query.trashed ? this.trashed : this.live;
    const [where, sort, match] = [
      taskFilters(auth, query),
      TASK_SORTS[query.sort],
      textMatch(query),
    ];
    if (!match) return store.page(auth, query, { where, sort });

    const rows = NEARBY_PAGES * (query.limit + 1);
    const nearby = await store.pageNearby(auth, query, { where, sort }, { rows, match });
    if (nearby) return nearby;

    const indexed = sql`id = ANY(ARRAY(SELECT id FROM searchable_tasks WHERE ${match}))`;
    return store.page(auth, query, { where: [...where, indexed], sort });
  }
}
