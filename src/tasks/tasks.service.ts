import { Injectable } from '@nestjs/common';
import {
  assertOrgRole,
  assertRole,
  type AuthContext,
  isWorkspaceAdmin,
  ORG_ADMIN,
} from '../auth/index.js';
import type { ExpectedVersions } from '../http/conditional-requests.js';
import type { Page } from '../http/page.dto.js';
import { forbidden } from '../http/problem.js';
import type { RecordStore } from '../records/record-store.js';
import { Records } from '../records/records.js';
import { resolveDue } from './task-due.js';
import { taskFilters } from './task-filters.js';
import type { TaskQuery } from './task-query.dto.js';
import { TASK_SORTS } from './task-sorts.js';
import { type CreateTask, Task, type UpdateTask } from './task.dto.js';
import { TaskEntity } from './task.entity.js';

@Injectable()
export class TasksService {
  private readonly tasks: RecordStore<Task, TaskEntity>;

  constructor(records: Records) {
    this.tasks = records.store({ name: 'task', record: Task, entity: TaskEntity });
  }

  list(auth: AuthContext, query: TaskQuery): Promise<Page<Task>> {
    const where = taskFilters(auth, query);
    return this.tasks.page(auth, query, { where, sort: TASK_SORTS[query.sort] });
  }

  get(auth: AuthContext, id: string): Promise<Task> {
    return this.tasks.get(auth, id);
  }

  create(auth: AuthContext, input: CreateTask): Promise<Task> {
    return this.tasks.insert(auth, { ...input, ...resolveDue(input), ownerId: auth.userId });
  }

  update(auth: AuthContext, id: string, patch: UpdateTask, expected?: ExpectedVersions) {
    const authorize = ({ ownerId }: Task) => {
      if (ownerId === auth.userId || isWorkspaceAdmin(auth)) return;
      throw forbidden('not_allowed', 'Only its owner or an admin may edit a task.');
    };
    return this.tasks.change(auth, { id, expected, authorize }, (tx, task) =>
      this.tasks.save(tx, task, { ...patch, ...resolveDue(patch, task) }),
    );
  }

  delete(auth: AuthContext, id: string, expected?: ExpectedVersions): Promise<void> {
    const authorize = ({ ownerId }: Task) => {
      if (ownerId !== auth.userId)
        throw forbidden('not_owner', 'Only its owner may delete a task.');
    };
    return this.tasks.delete(auth, { id, expected, authorize });
  }

  deleteAsOrgAdmin(auth: AuthContext, id: string, expected?: ExpectedVersions): Promise<void> {
    const authorize = () => assertOrgRole(auth, [ORG_ADMIN]);
    return this.tasks.delete(auth, { id, expected, authorize });
  }

  async deleteAsAdmin(auth: AuthContext, id: string, expected?: ExpectedVersions): Promise<void> {
    const authorize = () => assertRole(auth, ['admin']);
    const workspaceId = await this.tasks.workspaceOf(id);
    await this.tasks.delete({ ...auth, workspaceId }, { id, expected, authorize });
  }
}
