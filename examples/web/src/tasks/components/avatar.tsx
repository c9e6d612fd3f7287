import { nameOf } from '../model/members';
import { useBoard } from './board.context';

/** Each step of this many degrees lands far from the colours before it. */
const GOLDEN_ANGLE = 137.5;
const FIRST_HUE = 280;

export function Avatar({ userId }: { userId: string }) {
  const { members } = useBoard();
  const name = nameOf(members, userId);
  const hue = FIRST_HUE + GOLDEN_ANGLE * members.findIndex(({ id }) => id === userId);
  const initials = name.split(' ', 2).map(([first]) => first);
  return (
    <span
      className="avatar"
      role="img"
      aria-label={`Assigned to ${name}`}
      title={name}
      style={{ background: `oklch(0.55 0.14 ${hue})` }}
    >
      {initials.join('')}
    </span>
  );
}
