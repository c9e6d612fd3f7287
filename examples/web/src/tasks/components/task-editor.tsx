import { Show } from '@clerk/nextjs';
import { useEffect, useRef, type SubmitEvent } from 'react';
import { Icon } from '@/components/icon';
import { useTaskEdit } from '../hooks/use-task-edit';
import { describeField, FIELD_NAMES } from '../model/draft';
import { nameOf } from '../model/members';
import type { Task } from '../model/task';
import { mayEdit, owns } from '../model/workspace';
import { useBoard } from './board.context';
import { TaskFields } from './task-fields';

export function TaskEditor({ task, onClose }: { task: Task; onClose: () => void }) {
  const { workspace, members, actions } = useBoard();
  const dialog = useRef<HTMLDialogElement>(null);
  const close = () => dialog.current?.close();
  const edit = useTaskEdit(task, actions, close);
  const isEditable = mayEdit(workspace, task);
  const hasConflict = edit.conflict.length > 0;
  useEffect(() => dialog.current?.showModal(), []);

  function submit(event: SubmitEvent) {
    event.preventDefault();
    void edit.save();
  }

  const deleteButton = (label: string) => (
    <button
      type="button"
      className="button quiet-danger"
      onClick={() => {
        close();
        void actions.remove(task);
      }}
    >
      <Icon name="trash" /> {label}
    </button>
  );

  return (
    <dialog ref={dialog} className="editor card" aria-labelledby="editor-title" onClose={onClose}>
      <form onSubmit={submit}>
        <header>
          <h2 id="editor-title">{isEditable ? 'Edit task' : 'Task'}</h2>
          <p>Added by {nameOf(members, task.ownerId)}</p>
        </header>
        <TaskFields draft={edit.draft} disabled={!isEditable} onChange={edit.change} />

        {!isEditable && (
          <p className="callout">Only its owner, its assignee or an admin can change this task.</p>
        )}
        {hasConflict && (
          <div className="callout warning" role="alert">
            <strong>Someone changed this task while you were editing it.</strong>
            <ul>
              {edit.conflict.map((field) => (
                <li key={field}>
                  {FIELD_NAMES[field]} is now {describeField(edit.saved, field, members)}
                </li>
              ))}
            </ul>
            <p>Yours is above, and is not saved yet.</p>
          </div>
        )}
        {edit.failure && (
          <p className="callout danger" role="alert">
            {edit.failure}
          </p>
        )}

        <footer>
          {owns(workspace, task) ? (
            deleteButton('Delete')
          ) : (
            <Show when={{ role: 'org:admin' }}>{deleteButton('Delete as admin')}</Show>
          )}
          <button
            type="button"
            className="button"
            onClick={hasConflict ? edit.acceptTheirs : close}
          >
            {hasConflict ? 'Use theirs' : isEditable ? 'Cancel' : 'Close'}
          </button>
          {isEditable && (
            <button className="button primary" aria-busy={edit.isSaving}>
              {edit.isSaving && <span className="spinner" />}
              {hasConflict ? 'Keep mine' : 'Save'}
            </button>
          )}
        </footer>
      </form>
    </dialog>
  );
}
