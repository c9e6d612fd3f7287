import { useMemo, useState } from 'react';
import { DEFAULT_FILTER, inView, search, sorted, VIEWS, type Filter } from '../model/filter';
import type { Replica } from '../model/replica';
import type { Task } from '../model/task';
import { AddTask } from './add-task';
import { useBoard } from './board.context';
import { FilterBar } from './filter-bar';
import { TaskEditor } from './task-editor';
import { TaskList } from './task-list';
import { TaskSkeleton } from './task-skeleton';

export function TaskBoard({ replica, hasFirstPage }: { replica: Replica; hasFirstPage: boolean }) {
  const { workspace, today } = useBoard();
  const [filter, setFilter] = useState(DEFAULT_FILTER);
  const [opened, setOpened] = useState<Task>();

  const reader = { userId: workspace.me.id, today };
  const found = useMemo(
    () => search([...replica.tasks.values()], filter.search),
    [replica.tasks, filter.search],
  );
  const shown = sorted(inView(found, filter.view, reader), filter.sort);
  const count = (view: Filter['view']) => inView(found, view, reader).length;
  const isKnown = replica.isComplete || (hasFirstPage && filter === DEFAULT_FILTER);
  const [emptyHeading, emptyText] = filter.search.trim()
    ? ['No matches', `Nothing under ${VIEWS[filter.view].name} mentions “${filter.search}”.`]
    : VIEWS[filter.view].whenEmpty;

  /** A new task should never seem to vanish. */
  function reveal(task: Task) {
    const isShown = inView(search([task], filter.search), filter.view, reader).length > 0;
    if (!isShown) setFilter(DEFAULT_FILTER);
  }

  return (
    <div className="board">
      <AddTask onAdded={reveal} />
      <section className="card" aria-label="Task list">
        <FilterBar
          filter={filter}
          onChange={setFilter}
          count={replica.isComplete ? count : undefined}
        />
        {shown.length > 0 && <TaskList tasks={shown} onOpen={setOpened} />}
        {shown.length === 0 && !isKnown && <TaskSkeleton />}
        {shown.length === 0 && isKnown && (
          <div className="empty">
            <h2>{emptyHeading}</h2>
            <p>{emptyText}</p>
          </div>
        )}
      </section>
      {opened && <TaskEditor key={opened.id} task={opened} onClose={() => setOpened(undefined)} />}
    </div>
  );
}
