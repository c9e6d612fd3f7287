import { useEffect, useState } from 'react';
import { Icon } from '@/components/icon';
import type { Notice, Notices } from '../hooks/use-notices';
import { useShortcuts } from '../hooks/use-shortcuts';

const SHOWN_MS = 15_000;

export function NoticeStack({ notices }: { notices: Notices }) {
  useShortcuts({ u: () => notices.undo() });
  return (
    <section className="notices" aria-label="Notices" aria-live="polite">
      {notices.all.map((notice) => (
        <Toast key={notice.id} notice={notice} notices={notices} />
      ))}
    </section>
  );
}

function Toast({ notice, notices: { dismiss, undo } }: { notice: Notice; notices: Notices }) {
  const [isHeld, setHeld] = useState(false);

  // An error stays until it is dismissed, and any notice while the reader is on it.
  useEffect(() => {
    if (notice.isError || isHeld) return;
    const timer = setTimeout(() => dismiss(notice), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [notice, isHeld, dismiss]);

  return (
    <div
      className={notice.isError ? 'notice failed' : 'notice'}
      role={notice.isError ? 'alert' : undefined}
      onPointerEnter={() => setHeld(true)}
      onPointerLeave={() => setHeld(false)}
      onFocus={() => setHeld(true)}
      onBlur={() => setHeld(false)}
    >
      <p>
        {notice.text} {notice.subject && `“${notice.subject}”`}
      </p>
      {notice.undo && (
        <button className="undo" onClick={() => undo(notice)}>
          Undo
        </button>
      )}
      <button className="icon-button" aria-label="Dismiss" onClick={() => dismiss(notice)}>
        <Icon name="close" />
      </button>
    </div>
  );
}
