import sql from 'sql-template-tag';
import type { AuthContext } from '../auth/index.js';
import { endOf, startOf } from '../http/time-types.js';
import {
  all,
  type Condition,
  isAnyOf,
  isBetween,
  isDuring,
  isUser,
} from '../records/conditions.js';
import { wordQuery } from './search-words.js';
import type { TaskQuery } from './task-query.dto.js';
import { CLOSED_STATUSES } from './task.dto.js';

export const IS_OPEN = sql`status <> ALL(${CLOSED_STATUSES})`;

/** The filters that have an inverted index. A blank `q`, as from an empty search box, is none. */
export function textMatch({ q, label }: TaskQuery): Condition {
  const words = q?.trim() ? sql`words @@ ${wordQuery(q)}::tsquery` : undefined;
  return words || label ? all([words, label && sql`labels && ${label}`]) : undefined;
}

export function taskFilters(auth: AuthContext, query: TaskQuery): Condition[] {
  return [
    isAnyOf('status', query.status),
    isAnyOf('priority', query.priority),
    isUser('owner_id', query.ownerId, auth),
    isUser('assignee_id', query.assigneeId, auth),
    isAnyOf('parent_id', query.parentId),
    isAnyOf('initiative_id', query.initiativeId),
    isAnyOf('meeting_id', query.meetingId),
    isDuring('completed_at', query.completedFrom, query.completedTo, query.tz),
    isDue(query),
  ];
}

/** A due day is the same day everywhere; a due instant falls on its day in the caller's zone. */
function isDue({ dueFrom, dueTo, tz }: TaskQuery): Condition {
  if (!dueFrom && !dueTo) return undefined;
  // Redundant, but one range on one column is what an index can serve. No zone is a day off UTC.
  const roughly = isBetween(
    'due_or_last',
    dueFrom && startOf(dueFrom, 'UTC+24'),
    endOf(dueTo ?? '9999-12-31', 'UTC-24'),
  );
  return sql`${roughly} AND (
    ${isBetween('due_date', dueFrom, dueTo)} OR ${isDuring('due_at', dueFrom, dueTo, tz)})`;
}
