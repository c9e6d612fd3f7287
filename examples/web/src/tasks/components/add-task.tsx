import { useRef, useState, type SubmitEvent } from 'react';
import { Icon } from '@/components/icon';
import { useShortcuts } from '../hooks/use-shortcuts';
import { explain } from '../model/explain';
import { MAX_TITLE_LENGTH, type Task } from '../model/task';
import { useBoard } from './board.context';

interface Submission {
  title: string;
  /** A second try sends the same one, in case the first did arrive. */
  key: string;
  failure?: string;
}

/** The field is free for the next task at once. One that fails waits below it for another try. */
export function AddTask({ onAdded }: { onAdded: (task: Task) => void }) {
  const { actions } = useBoard();
  const field = useRef<HTMLInputElement>(null);
  const [title, setTitle] = useState('');
  const [unsaved, setUnsaved] = useState<Submission[]>([]);
  useShortcuts({ n: () => field.current?.focus() });

  const drop = (key: string) => setUnsaved((all) => all.filter((each) => each.key !== key));
  const put = (submission: Submission) =>
    setUnsaved((all) => [...all.filter(({ key }) => key !== submission.key), submission]);

  async function send({ title, key }: Submission) {
    put({ title, key });
    try {
      onAdded(await actions.add({ title }, key));
      drop(key);
    } catch (error) {
      put({ title, key, failure: explain(error) });
    }
  }

  function submit(event: SubmitEvent) {
    event.preventDefault();
    if (!title.trim()) return;
    void send({ title, key: crypto.getRandomValues(new Uint32Array(4)).join('-') });
    setTitle('');
  }

  const isSending = unsaved.some(({ failure }) => !failure);
  return (
    <>
      <form className="add-task card" onSubmit={submit} aria-busy={isSending}>
        {isSending ? <span className="spinner" /> : <Icon name="plus" />}
        <input
          ref={field}
          aria-label="New task"
          placeholder="Add a task"
          autoComplete="off"
          maxLength={MAX_TITLE_LENGTH}
          value={title}
          onChange={({ target }) => setTitle(target.value)}
          onKeyDown={({ key, currentTarget }) => key === 'Escape' && currentTarget.blur()}
        />
        <button className="button primary" disabled={!title.trim()}>
          Add
        </button>
      </form>
      {unsaved
        .filter(({ failure }) => failure)
        .map((submission) => (
          <div key={submission.key} className="callout danger unsaved" role="alert">
            <p>
              <strong>“{submission.title}” was not added.</strong> {submission.failure}
            </p>
            <button className="button" onClick={() => void send(submission)}>
              Try again
            </button>
            <button className="button" onClick={() => drop(submission.key)}>
              Discard
            </button>
          </div>
        ))}
    </>
  );
}
