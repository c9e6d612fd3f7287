import type { Schemas } from 'docket-api/client';
import { describeDay, dueDay } from './days';
import { nameOf, type Member } from './members';
import { PRIORITY_NAMES, STATUS_NAMES, type Task } from './task';

export const FIELD_NAMES = {
  title: 'Title',
  description: 'Notes',
  status: 'Status',
  priority: 'Priority',
  assigneeId: 'Assignee',
  dueDate: 'Due date',
};

export type Field = keyof typeof FIELD_NAMES;

/** A task's editable fields. A form has blanks where the API has nulls. */
export type Draft = { [Name in Field]: NonNullable<Task[Name]> };

export const draftOf = (task: Task): Draft => ({
  title: task.title,
  description: task.description ?? '',
  status: task.status,
  priority: task.priority,
  assigneeId: task.assigneeId ?? '',
  dueDate: dueDay(task) ?? '',
});

export const changedFields = (from: Draft, to: Draft) =>
  (Object.keys(FIELD_NAMES) as Field[]).filter((field) => from[field] !== to[field]);

export const pick = (draft: Draft, fields: Field[]): Partial<Draft> =>
  Object.fromEntries(fields.map((field) => [field, draft[field]]));

export function patchOf(changes: Partial<Draft>): Schemas['UpdateTask'] {
  const patch = Object.entries(changes).map(([field, value]) => [field, value || null] as const);
  // The form shows either kind of due time as a day, so clearing the day clears both.
  return { ...Object.fromEntries(patch), ...(changes.dueDate === '' && { dueAt: null }) };
}

export function describeField(draft: Draft, field: Field, members: Member[]): string {
  if (field === 'status') return STATUS_NAMES[draft.status];
  if (field === 'priority') return PRIORITY_NAMES[draft.priority];
  if (field === 'assigneeId') return nameOf(members, draft.assigneeId);
  if (!draft[field]) return 'None';
  return field === 'dueDate' ? describeDay(draft.dueDate, null) : `“${draft[field]}”`;
}
