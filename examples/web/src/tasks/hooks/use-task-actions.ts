import { unwrap, type DocketClient } from 'docket-api/client';
import { useState, type Dispatch } from 'react';
import { patchOf, type Draft } from '../model/draft';
import { explain } from '../model/explain';
import type { ReplicaEvent } from '../model/replica';
import { isOpen, type Task } from '../model/task';
import { owns, type Workspace } from '../model/workspace';
import type { Notices } from './use-notices';

export type TaskActions = ReturnType<typeof useTaskActions>;

const byId = ({ id }: Task) => ({ params: { path: { id } } });

/** `add`, `read` and `save` throw, for their forms to explain. The others post a notice. */
export function useTaskActions(
  api: DocketClient,
  workspace: Workspace,
  dispatch: Dispatch<ReplicaEvent>,
  { post }: Notices,
) {
  /** The tasks whose tick is shown before the API has agreed. */
  const [toggling, setToggling] = useState<Task[]>([]);

  const failed = (what: string) => (error: unknown) =>
    post({ text: `${what} ${explain(error)}`, isError: true });

  /** Sending the same key again cannot make a second task. */
  async function add(draft: Partial<Draft> & { title: string }, key: string) {
    const body = { ...patchOf(draft), title: draft.title };
    const params = { header: { 'Idempotency-Key': key } };
    const task = await unwrap(api.POST('/api/tasks', { body, params }));
    dispatch({ kind: 'added', task });
    return task;
  }

  const read = (task: Task) => unwrap(api.GET('/api/tasks/{id}', byId(task)));

  /** With a version, the API answers 412 if the task has changed since. */
  async function save({ id }: Task, changes: Partial<Draft>, version?: number) {
    const header = version === undefined ? {} : { 'If-Match': `"${version}"` };
    const request = { params: { path: { id }, header }, body: patchOf(changes) };
    dispatch({ kind: 'updated', task: await unwrap(api.PATCH('/api/tasks/{id}', request)) });
  }

  async function toggle(task: Task) {
    setToggling((others) => [...others, task]);
    try {
      await save(task, { status: isOpen(task) ? 'done' : 'todo' });
      const undo = () => save(task, { status: task.status }).catch(failed('Not undone.'));
      post({ text: isOpen(task) ? 'Completed' : 'Reopened', subject: task.title, undo });
    } catch (error) {
      failed('Not saved.')(error);
    } finally {
      setToggling((all) => all.filter((each) => each !== task));
    }
  }

  async function remove(task: Task) {
    // An admin deletes someone else's task, and restores it, by a route of its own.
    const asAdmin = workspace.isAdmin && !owns(workspace, task);
    const route = asAdmin ? '/api/org/tasks/{id}' : '/api/tasks/{id}';
    const undo = (): Promise<void> =>
      unwrap(api.POST(`${route}/restore`, byId(task))).then(
        (restored) => dispatch({ kind: 'added', task: restored }),
        // The offer stays, since this is the only way back.
        (error: unknown) => post({ text: `Not restored. ${explain(error)}`, isError: true, undo }),
      );
    await unwrap(api.DELETE(route, byId(task))).then(() => {
      dispatch({ kind: 'removed', id: task.id });
      post({ text: 'Deleted', subject: task.title, undo });
    }, failed('Not deleted.'));
  }

  return { add, read, save, toggle, remove, toggling };
}
