import type { FeedEvent } from 'docket-api/client';
import type { Task } from './task';

/** The browser's copy of a workspace's tasks. */
export interface Replica {
  tasks: ReadonlyMap<string, Task>;
  /** Held from before the feed started. What the feed does not bring again has been deleted. */
  unconfirmed: ReadonlySet<string>;
  /** Whether the feed has brought the whole workspace. */
  isComplete: boolean;
}

export type ReplicaEvent =
  FeedEvent | { kind: 'added' | 'updated'; task: Task } | { kind: 'removed'; id: string };

export const replicaOf = (tasks: Task[]): Replica => ({
  tasks: new Map(tasks.map((task) => [task.id, task])),
  unconfirmed: new Set(tasks.map(({ id }) => id)),
  isComplete: false,
});

export function applyEvent(replica: Replica, event: ReplicaEvent): Replica {
  const tasks = new Map(replica.tasks);
  const unconfirmed = new Set(replica.unconfirmed);
  // A write's answer and the feed race each other, so the version decides.
  const keep = (task: Task) => {
    if (task.version >= (tasks.get(task.id)?.version ?? 0)) tasks.set(task.id, task);
  };

  switch (event.kind) {
    case 'added':
      keep(event.task);
      break;
    case 'updated':
      if (tasks.has(event.task.id)) keep(event.task);
      break;
    case 'removed':
      tasks.delete(event.id);
      break;
    case 'changes':
      for (const change of event.changes) {
        if (change.type !== 'task') continue;
        unconfirmed.delete(change.id);
        if (change.op === 'upsert') keep(change.record);
        else tasks.delete(change.id);
      }
      break;
    case 'reset':
      return { ...replica, unconfirmed: new Set(tasks.keys()) };
    case 'live':
      for (const id of unconfirmed) tasks.delete(id);
      return { tasks, unconfirmed: new Set(), isComplete: true };
    case 'offline':
      return replica;
  }
  return { ...replica, tasks, unconfirmed };
}
