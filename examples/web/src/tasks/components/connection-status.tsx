import type { Connection } from '../hooks/use-live-tasks';
import { explain } from '../model/explain';

const NAMES = { connecting: 'Connecting', live: 'Live', offline: 'Offline', refused: 'Stopped' };

export function ConnectionStatus({ connection }: { connection: Connection }) {
  return (
    <>
      <p className={`connection ${connection.state}`} role="status" aria-label="Connection">
        {NAMES[connection.state]}
      </p>
      {connection.state === 'offline' && (
        <p className="callout warning" role="alert">
          <strong>The connection is lost.</strong> This list may be out of date, and changes cannot
          be saved. It catches up by itself when the connection returns.
        </p>
      )}
      {connection.state === 'refused' && (
        <p className="callout danger" role="alert">
          <strong>Live updates have stopped.</strong> {explain(connection.error)}
        </p>
      )}
    </>
  );
}
