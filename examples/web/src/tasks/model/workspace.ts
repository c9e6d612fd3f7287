import type { Member } from './members';
import type { Task } from './task';

export interface Workspace {
  apiUrl: string;
  me: Member;
  /** Null in the personal workspace. */
  orgId: string | null;
  isAdmin: boolean;
}

export interface FirstPage {
  tasks: Task[];
  members: Member[];
}

// These only decide which controls to offer. The API decides what is allowed.

export const owns = ({ me }: Workspace, task: Task) => task.ownerId === me.id;

export const mayDelete = (workspace: Workspace, task: Task) =>
  workspace.isAdmin || owns(workspace, task);

export const mayEdit = (workspace: Workspace, task: Task) =>
  mayDelete(workspace, task) || task.assigneeId === workspace.me.id;
