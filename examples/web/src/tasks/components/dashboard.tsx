'use client';

import { RedirectToSignIn, Show, useAuth } from '@clerk/nextjs';
import { useApi } from '../hooks/use-api';
import { useLiveTasks } from '../hooks/use-live-tasks';
import { useNotices } from '../hooks/use-notices';
import { useTaskActions } from '../hooks/use-task-actions';
import { useToday } from '../hooks/use-today';
import type { FirstPage, Workspace } from '../model/workspace';
import { BoardContext } from './board.context';
import { ConnectionStatus } from './connection-status';
import { NoticeStack } from './notice-stack';
import { ShortcutHelp } from './shortcut-help';
import { TaskBoard } from './task-board';
import { Workload } from './workload';

interface Props {
  workspace: Omit<Workspace, 'isAdmin'>;
  /** Null if the server could not load it. */
  firstPage: FirstPage | null;
}

export function Dashboard({ workspace: rendered, firstPage }: Props) {
  // A role can change while the page is open.
  const workspace = { ...rendered, isAdmin: useAuth().orgRole === 'org:admin' };
  const api = useApi(workspace);
  const { replica, dispatch, members, connection } = useLiveTasks(api, workspace, firstPage);
  const notices = useNotices();
  const actions = useTaskActions(api, workspace, dispatch, notices);
  const today = useToday();
  const { me } = workspace;
  const everyone = members.some(({ id }) => id === me.id) ? members : [me, ...members];

  return (
    <BoardContext value={{ workspace, members: everyone, actions, today }}>
      <Show when="signed-out">
        <RedirectToSignIn />
      </Show>
      <ConnectionStatus connection={connection} />
      <TaskBoard replica={replica} hasFirstPage={firstPage !== null} />
      <aside>
        <Show when={{ permission: 'org:reports:read' }}>
          {workspace.orgId && connection.state === 'live' && (
            <Workload api={api} tasks={replica.tasks} />
          )}
        </Show>
        <ShortcutHelp />
      </aside>
      <NoticeStack notices={notices} />
    </BoardContext>
  );
}
