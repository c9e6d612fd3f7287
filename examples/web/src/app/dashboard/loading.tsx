import { TaskSkeleton } from '@/tasks/components/task-skeleton';

export default function Loading() {
  return (
    <>
      <div className="heading">
        <h1>Tasks</h1>
        <p>Loading…</p>
      </div>
      <div className="card">
        <TaskSkeleton />
      </div>
    </>
  );
}
