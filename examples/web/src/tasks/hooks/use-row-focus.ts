import { useLayoutEffect, useRef, type FocusEvent } from 'react';
import { useShortcuts } from './use-shortcuts';

/** Moves the focus between rows, and hands it to a neighbour when the focused row goes. */
export function useRowFocus() {
  const list = useRef<HTMLUListElement>(null);
  const last = useRef<{ row: Element; index: number }>(undefined);
  const rows = () => [...(list.current?.children ?? [])];

  function focusRow(index: number) {
    const row = rows()[Math.max(0, Math.min(index, rows().length - 1))];
    row?.querySelector<HTMLElement>('.task-open')?.focus();
  }

  function move(step: number) {
    focusRow(rows().findIndex((row) => row.contains(document.activeElement)) + step);
  }

  function onFocus({ target }: FocusEvent) {
    const row = target.closest('li');
    last.current = row ? { row, index: rows().indexOf(row) } : undefined;
  }

  useShortcuts({ j: () => move(1), k: () => move(-1) });
  useLayoutEffect(() => {
    if (!last.current || last.current.row.isConnected) return;
    const { index } = last.current;
    last.current = undefined;
    if (document.activeElement === document.body) focusRow(index);
  });

  return { list, onFocus, move };
}
