import { useAuth } from '@clerk/nextjs';
import type { DocketClient } from 'docket-api/client';
import { useEffect, useReducer, useRef, useState } from 'react';
import { listMembers } from '../model/members';
import { applyEvent, replicaOf } from '../model/replica';
import type { FirstPage, Workspace } from '../model/workspace';

export type Connection =
  { state: 'connecting' | 'live' | 'offline' } | { state: 'refused'; error: unknown };

/** Starts from the server's first page. The change feed brings the rest, and then each change. */
export function useLiveTasks(api: DocketClient, { orgId }: Workspace, first: FirstPage | null) {
  const [replica, dispatch] = useReducer(applyEvent, first?.tasks ?? [], replicaOf);
  const [members, setMembers] = useState(first?.members ?? []);
  const [connection, setConnection] = useState<Connection>({ state: 'connecting' });
  const cursor = useRef<string>(undefined);
  const { isSignedIn } = useAuth();
  const networkChanges = useNetworkChanges();

  useEffect(() => {
    if (!isSignedIn) return;
    const stop = new AbortController();
    const { signal } = stop;

    async function follow() {
      for await (const event of api.follow({ cursor: cursor.current, signal })) {
        if (signal.aborted) return;
        dispatch(event);
        if (event.kind === 'live' || event.kind === 'offline') setConnection({ state: event.kind });
        if (event.kind === 'reset') cursor.current = undefined;
        if (event.kind !== 'changes') continue;
        cursor.current = event.cursor;
        // Whoever joins, leaves or is renamed shows as a person. On failure, the old names stay.
        if (orgId && event.changes.some(({ type }) => type === 'person')) {
          listMembers(api, signal).then(setMembers, () => undefined);
        }
      }
    }
    follow().catch((error: unknown) => setConnection({ state: 'refused', error }));
    return () => stop.abort();
  }, [api, orgId, isSignedIn, networkChanges]);

  return { replica, dispatch, members, connection };
}

/**
 * A cue to reconnect at once instead of waiting for a silent stream to time out. Whether the API
 * can be reached is left to the attempt: an offline laptop still reaches a local one.
 */
function useNetworkChanges(): number {
  const [count, increment] = useReducer((previous: number) => previous + 1, 0);
  useEffect(() => {
    const stop = new AbortController();
    addEventListener('online', increment, { signal: stop.signal });
    addEventListener('offline', increment, { signal: stop.signal });
    return () => stop.abort();
  }, []);
  return count;
}
