import { useState, type KeyboardEvent } from 'react';
import { useRowFocus } from '../hooks/use-row-focus';
import { PAGE_SIZE, type Task } from '../model/task';
import { TaskRow } from './task-row';

export function TaskList({ tasks, onOpen }: { tasks: Task[]; onOpen: (task: Task) => void }) {
  const [limit, setLimit] = useState(PAGE_SIZE);
  const { list, onFocus, move } = useRowFocus();

  function onKeyDown(event: KeyboardEvent) {
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    move(event.key === 'ArrowDown' ? 1 : -1);
  }

  return (
    <>
      <ul ref={list} aria-label="Tasks" onFocus={onFocus} onKeyDown={onKeyDown}>
        {tasks.slice(0, limit).map((task) => (
          <TaskRow key={task.id} task={task} onOpen={() => onOpen(task)} />
        ))}
      </ul>
      {tasks.length > limit && (
        <button className="show-more" onClick={() => setLimit(limit + PAGE_SIZE)}>
          Show more ({tasks.length - limit} left)
        </button>
      )}
    </>
  );
}
