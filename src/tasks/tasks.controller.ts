import { Body, Controller, Param, Query } from '@nestjs/common';
import { type AuthContext, CurrentUser, ReadWriteScopes } from '../auth/index.js';
import { type ExpectedVersions, IfMatch } from '../http/conditional-requests.js';
import { IdParam } from '../http/record.dto.js';
import { Creates, Deletes, Lists, Reads, Updates } from '../http/route.decorators.js';
import { TaskQuery } from './task-query.dto.js';
import { CreateTask, Task, UpdateTask } from './task.dto.js';
import { TasksService } from './tasks.service.js';

@ReadWriteScopes('tasks')
@Controller('api/tasks')
export class TasksController {
  constructor(private readonly tasks: TasksService) {}

  @Lists('', Task, "List the workspace's tasks")
  list(@CurrentUser() auth: AuthContext, @Query() query: TaskQuery) {
    return this.tasks.list(auth, query);
  }

  @Creates('', Task, 'Create a task')
  create(@CurrentUser() auth: AuthContext, @Body() input: CreateTask) {
    return this.tasks.create(auth, input);
  }

  @Reads(':id', Task, 'Read a task')
  get(@CurrentUser() auth: AuthContext, @Param() { id }: IdParam) {
    return this.tasks.get(auth, id);
  }

  @Updates(':id', Task, 'Change a task, as its owner, its assignee or an organisation admin')
  update(
    @CurrentUser() auth: AuthContext,
    @Param() { id }: IdParam,
    @Body() patch: UpdateTask,
    @IfMatch() expected: ExpectedVersions,
  ) {
    return this.tasks.update(auth, id, patch, expected);
  }

  @Deletes(':id', 'Delete a task, as its owner')
  delete(
    @CurrentUser() auth: AuthContext,
    @Param() { id }: IdParam,
    @IfMatch() expected: ExpectedVersions,
  ) {
    return this.tasks.delete(auth, id, expected);
  }
}
