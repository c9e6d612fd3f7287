const WIDTHS = ['55%', '35%', '65%', '45%'];

export function TaskSkeleton() {
  return (
    <div role="status" aria-label="Loading tasks">
      {WIDTHS.map((width) => (
        <div key={width} className="skeleton">
          <span style={{ width }} />
        </div>
      ))}
    </div>
  );
}
