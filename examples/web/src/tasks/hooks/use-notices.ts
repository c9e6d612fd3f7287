import { useCallback, useRef, useState } from 'react';

const MAX_NOTICES = 3;

export interface Notice {
  id: number;
  text: string;
  /** The task that it is about. */
  subject?: string;
  isError?: boolean;
  undo?: () => Promise<void>;
}

export type Notices = ReturnType<typeof useNotices>;

export function useNotices() {
  const [all, setAll] = useState<Notice[]>([]);
  const lastId = useRef(0);

  function post(notice: Omit<Notice, 'id'>) {
    const id = ++lastId.current;
    setAll((earlier) => [...earlier, { ...notice, id }].slice(-MAX_NOTICES));
  }

  const dismiss = useCallback((notice: Notice) => {
    setAll((shown) => shown.filter((each) => each !== notice));
  }, []);

  /** The latest that can be undone, unless one is named. */
  function undo(notice = all.findLast((each) => each.undo)) {
    if (!notice) return;
    dismiss(notice);
    void notice.undo?.();
  }

  return { all, post, dismiss, undo };
}
