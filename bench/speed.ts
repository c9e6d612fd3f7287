import type { Lab } from './lab.js';
import { load, median, NEW_TASK, printTable, type Workload } from './load.js';

const USERS = 50;
const TASKS_EACH = 1000;
const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);
const SECONDS = 5;
const WARM_UP_SECONDS = 3;

/** Docket, the plain recipe and the floor take turns, so that a noisy moment touches all three. */
export async function speed(lab: Lab, only?: string): Promise<void> {
  const servers = {
    docket: await lab.start('docket'),
    recipe: await lab.start('recipe'),
    floor: await lab.start('floor'),
  };
  const [readers, writers] = [await lab.users(USERS), await lab.users(USERS)];
  const colleagues = await lab.users(USERS, lab.clerk.organizations.create().id);
  await seed(
    lab,
    readers.map(({ id }) => id),
  );

  const workloads: Record<string, Workload> = {
    'GET /api/me': { path: '/api/me', users: readers },
    'List 50 tasks': { path: '/api/tasks', users: readers },
    'Create a task': { path: '/api/tasks', body: NEW_TASK, users: writers },
    'Create, all in one workspace': { path: '/api/tasks', body: NEW_TASK, users: colleagues },
  };

  const table: (string | number)[][] = [
    [
      'Workload',
      'Server',
      'Requests/s',
      'Range',
      'Against the recipe',
      'p50 ms',
      'p99 ms',
      'Memory MB',
    ],
  ];
  for (const [name, workload] of Object.entries(workloads)) {
    if (only && !new RegExp(only, 'i').test(name)) continue;
    console.error(`${name}…`);
    const runs: Run[] = [];
    for (const { url } of Object.values(servers)) await load(url, workload, WARM_UP_SECONDS);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [server, contender] of Object.entries(servers)) {
        runs.push({
          server,
          ...(await load(contender.url, workload, SECONDS)),
          memory: contender.memory(),
        });
      }
    }
    table.push(...Object.keys(servers).map((server) => [name, server, ...summarize(runs, server)]));
  }
  printTable(table);
}

type Run = Awaited<ReturnType<typeof load>> & { server: string; memory: number };

function summarize(runs: Run[], server: string): (string | number)[] {
  const all = (measure: Exclude<keyof Run, 'server'>, of = server) =>
    runs.filter((run) => run.server === of).map((run) => run[measure]);
  const rates = all('perSecond').map(Math.round);
  return [
    median(rates),
    `${Math.min(...rates)}–${Math.max(...rates)}`,
    `${(median(rates) / median(all('perSecond', 'recipe'))).toFixed(2)}x`,
    median(all('p50')),
    median(all('p99')),
    Math.round(Math.max(...all('memory'))),
  ];
}

async function seed(lab: Lab, userIds: string[]): Promise<void> {
  const { title, description, priority, dueDate, labels } = NEW_TASK;
  const values = `'${title} ' || n, '${description}', '${priority}', '${dueDate}', '{${labels.join()}}', now() - n * interval '1 min'`;
  const source = `FROM unnest('{${userIds.join()}}'::text[]) AS owner, generate_series(1, ${TASKS_EACH}) AS n`;
  await lab.sql(
    'bench_docket',
    `INSERT INTO tasks (id, workspace_id, owner_id, words, title, description, priority, due_date, labels, created_at)
     SELECT gen_random_uuid(), owner, owner, 'quarterly report', ${values} ${source}`,
  );
  await lab.sql(
    'bench_recipe',
    `INSERT INTO tasks ("ownerId", title, description, priority, "dueDate", labels, "createdAt") SELECT owner, ${values} ${source}`,
  );
  for (const database of ['bench_docket', 'bench_recipe'] as const)
    await lab.sql(database, 'VACUUM ANALYZE');
}
