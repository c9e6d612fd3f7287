import { DocketError } from 'docket-api/client';
import { useState } from 'react';
import { changedFields, draftOf, pick, type Draft, type Field } from '../model/draft';
import { explain } from '../model/explain';
import type { Task } from '../model/task';
import type { TaskActions } from './use-task-actions';

/** Edits a task as it was when it was opened, and never overwrites a newer change unasked. */
export function useTaskEdit(opened: Task, actions: TaskActions, onSaved: () => void) {
  const [base, setBase] = useState(opened);
  const [draft, setDraft] = useState(() => draftOf(opened));
  const [conflict, setConflict] = useState<Field[]>([]);
  const [failure, setFailure] = useState<string>();
  const [isSaving, setSaving] = useState(false);

  const saved = draftOf(base);
  const changes = pick(draft, changedFields(saved, draft));

  async function saveOnto(task: Task): Promise<void> {
    try {
      if (Object.keys(changes).length > 0) await actions.save(task, changes, task.version);
      onSaved();
    } catch (error) {
      if (!(error instanceof DocketError && error.status === 412)) throw error;
      const latest = await actions.read(task);
      const theirs = draftOf(latest);
      const merged = { ...theirs, ...changes };
      const disputed = changedFields(saved, theirs).filter((name) => merged[name] !== theirs[name]);
      // Changes to different fields do not conflict.
      if (disputed.length === 0) return saveOnto(latest);
      setBase(latest);
      setDraft(merged);
      setConflict(disputed);
    }
  }

  async function save() {
    if (isSaving) return;
    setSaving(true);
    setFailure(undefined);
    await saveOnto(base).catch((error: unknown) => setFailure(`Not saved. ${explain(error)}`));
    setSaving(false);
  }

  function acceptTheirs() {
    setDraft({ ...draft, ...pick(saved, conflict) });
    setConflict([]);
  }

  const change = (fields: Partial<Draft>) => setDraft({ ...draft, ...fields });
  return { saved, draft, conflict, failure, isSaving, change, save, acceptTheirs };
}
