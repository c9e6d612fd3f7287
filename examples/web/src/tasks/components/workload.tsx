import { unwrap, type DocketClient, type Schemas } from 'docket-api/client';
import { useEffect, useState } from 'react';
import { explain } from '../model/explain';
import { nameOf } from '../model/members';
import type { Replica } from '../model/replica';
import { useBoard } from './board.context';

/** A burst of changes costs one request. */
const SETTLE_MS = 400;

/** The organisation's report, read again whenever `tasks` change. */
export function Workload({ api, tasks }: { api: DocketClient; tasks: Replica['tasks'] }) {
  const { members } = useBoard();
  const [{ report, failure }, setResult] = useState<{
    report?: Schemas['Report'];
    failure?: string;
  }>({});

  useEffect(() => {
    const stop = new AbortController();
    const { signal } = stop;
    const query = { tz: Intl.DateTimeFormat().resolvedOptions().timeZone };
    const timer = setTimeout(() => {
      unwrap(api.GET('/api/org/report', { params: { query }, signal })).then(
        (loaded) => setResult({ report: loaded }),
        (error: unknown) => signal.aborted || setResult({ failure: explain(error) }),
      );
    }, SETTLE_MS);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [api, tasks]);

  const busy = report?.byAssignee.filter(({ open }) => open > 0).sort((a, b) => b.open - a.open);
  return (
    <section className="panel card workload" aria-label="Workload">
      <h2>Workload</h2>
      <p>{report ? `${report.open} open, ${report.overdue} overdue` : (failure ?? 'Loading…')}</p>
      <dl>
        {busy?.map(({ assigneeId, open }) => (
          <div key={assigneeId}>
            <dt>{nameOf(members, assigneeId)}</dt>
            <dd>{open}</dd>
            <dd className="bar" aria-hidden>
              <span style={{ width: `${(100 * open) / (report?.open ?? open)}%` }} />
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
