import { Controller, Param } from '@nestjs/common';
import { type AuthContext, CurrentUser, OrgRoles, Roles, Scopes } from '../auth/index.js';
import { type ExpectedVersions, IfMatch } from '../http/conditional-requests.js';
import { IdParam } from '../http/record.dto.js';
import { Deletes } from '../http/route.decorators.js';
import { TasksService } from './tasks.service.js';

@Controller('api')
export class TaskModerationController {
  constructor(private readonly tasks: TasksService) {}

  @OrgRoles('admin')
  @Scopes('admin')
  @Deletes('org/tasks/:id', 'Delete any task of the organisation')
  deleteInOrg(
    @CurrentUser() auth: AuthContext,
    @Param() { id }: IdParam,
    @IfMatch() expected: ExpectedVersions,
  ) {
    return this.tasks.deleteAsOrgAdmin(auth, id, expected);
  }

  @Roles('admin')
  @Deletes('admin/tasks/:id', 'Delete any task')
  deleteAnywhere(
    @CurrentUser() auth: AuthContext,
    @Param() { id }: IdParam,
    @IfMatch() expected: ExpectedVersions,
  ) {
    return this.tasks.deleteAsAdmin(auth, id, expected);
  }
}
