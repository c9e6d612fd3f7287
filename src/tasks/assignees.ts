import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { AuthContext } from '../auth/index.js';
import { WorkspaceDatabase } from '../database/workspace-database.js';
import { DirectoryWriter } from '../directory/directory-writer.js';
import type { Member } from '../directory/organizations/membership.entity.js';
import { OrganizationDirectory } from '../directory/organizations/organization-directory.js';
import { invalid } from '../http/problem.js';
import { JobQueue } from '../jobs/job-queue.js';
import { IS_OPEN } from './task-filters.js';

/** Only members are assigned tasks, and those who leave are taken off the open ones. */
@Injectable()
export class Assignees {
  constructor(
    private readonly db: WorkspaceDatabase,
    private readonly organizations: OrganizationDirectory,
    directory: DirectoryWriter,
    jobs: JobQueue,
  ) {
    const unassign = jobs.define('unassign', (member: Member) => this.unassign(member));
    directory.on('memberLeft', (tx, member) => unassign.enqueue(tx, member));
  }

  async assertMember({ orgId, userId: callerId }: AuthContext, userId: string): Promise<void> {
    if (userId === callerId) return;
    if (orgId === null || !(await this.organizations.membership({ orgId, userId }))) {
      throw invalid('assigneeId', 'must be the Clerk ID of a member of this workspace');
    }
  }

  /** This cannot be undone, and the news of a rejoin may be late, so Clerk is asked first. */
  private async unassign(member: Member): Promise<void> {
    const scope = { workspaceId: member.orgId };
    const assigned = sql`assignee_id = ${member.userId} AND ${IS_OPEN}`;
    const some = await this.db.read(scope, sql`SELECT FROM tasks WHERE ${assigned} LIMIT 1`);
    if (some.length === 0) return;

    const isListed = await this.organizations.askIfMember(member);
    await this.db.transaction(scope, async (tx) => {
      if (await this.organizations.storedMembership(member)) return;
      if (isListed) throw new Error('Clerk still lists a membership that it said was removed');
      await this.db.write(tx, sql`UPDATE tasks SET assignee_id = NULL WHERE ${assigned}`);
    });
  }
}
