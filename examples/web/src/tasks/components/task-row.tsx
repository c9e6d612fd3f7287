import type { KeyboardEvent } from 'react';
import { Icon } from '@/components/icon';
import { describeDay, dueDay } from '../model/days';
import { isOpen, PRIORITY_NAMES, STATUS_NAMES, type Task } from '../model/task';
import { mayDelete, mayEdit } from '../model/workspace';
import { Avatar } from './avatar';
import { useBoard } from './board.context';

export function TaskRow({ task, onOpen }: { task: Task; onOpen: () => void }) {
  const { workspace, actions } = useBoard();
  const toggled = actions.toggling.find(({ id }) => id === task.id);
  const isTicked = toggled ? isOpen(toggled) : !isOpen(task);

  function toggle() {
    if (!toggled) void actions.toggle(task);
  }

  // Keys are not checked against the user's rights: the API's refusal explains itself.
  function onKeyDown({ key, repeat, ctrlKey, metaKey }: KeyboardEvent) {
    if (repeat || ctrlKey || metaKey) return;
    if (key === 'x') toggle();
    if (key === 'Delete' || key === 'Backspace') void actions.remove(task);
  }

  return (
    <li className={isTicked ? 'task ticked' : 'task'} onKeyDown={onKeyDown}>
      <label className="tick">
        <input
          type="checkbox"
          aria-label={`Done: ${task.title}`}
          checked={isTicked}
          disabled={!mayEdit(workspace, task)}
          onChange={toggle}
        />
        <Icon name="check" />
      </label>
      <button className="task-open" onClick={onOpen}>
        <span className="task-title">{task.title}</span>
        <Details task={task} />
      </button>
      {task.assigneeId && <Avatar userId={task.assigneeId} />}
      {mayDelete(workspace, task) && (
        <button
          className="icon-button task-delete"
          aria-label={`Delete: ${task.title}`}
          onClick={() => void actions.remove(task)}
        >
          <Icon name="trash" />
        </button>
      )}
    </li>
  );
}

function Details({ task }: { task: Task }) {
  const { today } = useBoard();
  const { status, priority, labels } = task;
  // An instant's day depends on the reader's time zone, which the server does not know.
  const day = today ? dueDay(task) : task.dueDate;
  const isOverdue = isOpen(task) && !!day && !!today && day < today;

  return (
    <span className="task-details">
      {status !== 'todo' && status !== 'done' && (
        <span className={`chip ${status}`}>{STATUS_NAMES[status]}</span>
      )}
      {labels.map((label) => (
        <span key={label} className="chip">
          {label}
        </span>
      ))}
      {priority !== 'none' && (
        <span className={`detail ${priority}`}>
          <Icon name="flag" /> {PRIORITY_NAMES[priority]}
        </span>
      )}
      {day && (
        <time className={isOverdue ? 'detail overdue' : 'detail'} dateTime={day}>
          <Icon name="calendar" /> {isOverdue && 'Overdue · '}
          {describeDay(day, today)}
        </time>
      )}
    </span>
  );
}
