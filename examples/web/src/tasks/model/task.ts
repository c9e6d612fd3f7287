import type { Schemas } from 'docket-api/client';

export type Task = Schemas['Task'];

export const PAGE_SIZE = 50;
export const MAX_TITLE_LENGTH = 500;
export const OPEN_STATUSES: readonly Task['status'][] = ['todo', 'in_progress', 'blocked'];

export const STATUS_NAMES: Record<Task['status'], string> = {
  todo: 'To do',
  in_progress: 'In progress',
  blocked: 'Blocked',
  done: 'Done',
  canceled: 'Canceled',
};

/** Lowest first. */
export const PRIORITY_NAMES: Record<Task['priority'], string> = {
  none: 'None',
  low: 'Low',
  medium: 'Medium',
  high: 'High',
  urgent: 'Urgent',
};

export const isOpen = ({ status }: Task) => OPEN_STATUSES.includes(status);
