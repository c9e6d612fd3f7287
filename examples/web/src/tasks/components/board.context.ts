import { createContext, use } from 'react';
import type { TaskActions } from '../hooks/use-task-actions';
import type { Member } from '../model/members';
import type { Workspace } from '../model/workspace';

interface Board {
  workspace: Workspace;
  members: Member[];
  actions: TaskActions;
  today: string | null;
}

export const BoardContext = createContext<Board | null>(null);

export function useBoard(): Board {
  const board = use(BoardContext);
  if (!board) throw new Error('This component belongs inside <Dashboard>.');
  return board;
}
