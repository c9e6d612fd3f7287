import { daysUntil, dueDay } from './days';
import { isOpen, PRIORITY_NAMES, type Task } from './task';

const SOON_DAYS = 7;

interface Reader {
  userId: string;
  today: string | null;
}

interface View {
  name: string;
  includes(task: Task, reader: Reader): boolean;
  /** A heading and a sentence. */
  whenEmpty: [string, string];
}

export const VIEWS = {
  open: {
    name: 'Open',
    includes: isOpen,
    whenEmpty: ['Nothing to do', 'Type a task above and press Enter.'],
  },
  mine: {
    name: 'Mine',
    includes: (task, { userId }) => isOpen(task) && (task.assigneeId ?? task.ownerId) === userId,
    whenEmpty: ['Nothing is waiting for you', 'Tasks that you add or are assigned appear here.'],
  },
  soon: {
    name: 'Due soon',
    includes(task, { today }) {
      const day = dueDay(task);
      return isOpen(task) && !!day && !!today && daysUntil(day, today) <= SOON_DAYS;
    },
    whenEmpty: ['Nothing is due soon', `No task is overdue or due within ${SOON_DAYS} days.`],
  },
  done: {
    name: 'Done',
    includes: (task) => !isOpen(task),
    whenEmpty: ['Nothing is done yet', 'Tick a task, and it moves here.'],
  },
} satisfies Record<string, View>;

const rank = ({ priority }: Task) => Object.keys(PRIORITY_NAMES).indexOf(priority);
const dueOrLast = (task: Task) => dueDay(task) ?? '9999-99-99';
const newestFirst = (a: Task, b: Task) =>
  b.createdAt.localeCompare(a.createdAt) || b.id.localeCompare(a.id);

export const SORTS = {
  newest: { name: 'Newest', compare: newestFirst },
  due: { name: 'Due date', compare: (a, b) => dueOrLast(a).localeCompare(dueOrLast(b)) },
  priority: { name: 'Priority', compare: (a, b) => rank(b) - rank(a) },
} satisfies Record<string, { name: string; compare(a: Task, b: Task): number }>;

export interface Filter {
  view: keyof typeof VIEWS;
  sort: keyof typeof SORTS;
  search: string;
}

/** What the server's first page holds. */
export const DEFAULT_FILTER: Filter = { view: 'open', sort: 'newest', search: '' };

const fold = (text: string) =>
  text
    .normalize('NFKD')
    .replace(/\p{Diacritic}/gu, '')
    .toLowerCase();

export function search(tasks: Task[], query: string): Task[] {
  const words = fold(query).split(/\s+/).filter(Boolean);
  if (words.length === 0) return tasks;
  return tasks.filter(({ title, description, labels }) => {
    const text = fold([title, description, ...labels].join(' '));
    return words.every((word) => text.includes(word));
  });
}

export const inView = (tasks: Task[], view: Filter['view'], reader: Reader) =>
  tasks.filter((task) => VIEWS[view].includes(task, reader));

export const sorted = (tasks: Task[], sort: Filter['sort']) =>
  tasks.toSorted((a, b) => SORTS[sort].compare(a, b) || newestFirst(a, b));
