import { once } from 'node:events';
import { type ClientRequest, get, type IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Contender, Lab, User } from './lab.js';
import { CONNECTIONS, load, NEW_TASK, printTable } from './load.js';

const STREAMS = 1000;
const MINUTES = 4;
const DELIVERY_PATIENCE_MS = 30_000;

type Row = (string | number)[];

/** Docket's resident memory with many streams, and while tokens keep changing. */
export async function memory(lab: Lab): Promise<void> {
  const docket = await lab.start('docket');
  const users = await lab.users(100, lab.clerk.organizations.create().id);
  const idle: Row = ['After start-up', Math.round(docket.memory())];
  printTable([
    ['State', 'Memory MB'],
    idle,
    ...(await withStreams(docket, users, await lab.users(50))),
    ...(await withNewTokens(lab, docket, users)),
  ]);
}

async function withStreams(docket: Contender, listeners: User[], others: User[]): Promise<Row[]> {
  console.error('Streams…');
  const requests: ClientRequest[] = [];
  let heard = 0;
  for (let count = 0; count < STREAMS; count++) {
    const authorization = `Bearer ${listeners[count % listeners.length]?.token}`;
    const request = get(`${docket.url}/api/changes/stream`, { headers: { authorization } });
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    if (response.statusCode !== 200) throw new Error(`A stream got ${response.statusCode}`);
    response
      .on('error', () => undefined)
      .on('data', (chunk: Buffer) => (heard += Number(chunk.includes(NEW_TASK.title))));
    requests.push(request);
  }

  const start = performance.now();
  await fetch(`${docket.url}/api/tasks`, {
    method: 'POST',
    headers: { authorization: `Bearer ${listeners[0]?.token}`, 'content-type': 'application/json' },
    body: JSON.stringify(NEW_TASK),
  });
  while (heard < STREAMS && performance.now() - start < DELIVERY_PATIENCE_MS) await sleep(5);
  const reach = `a change reached ${heard} in ${Math.round(performance.now() - start)} ms`;
  const rows: Row[] = [[`${STREAMS} open streams; ${reach}`, Math.round(docket.memory())]];

  await load(docket.url, { path: '/api/tasks', body: NEW_TASK, users: others }, 15);
  await load(docket.url, { path: '/api/tasks', users: others }, 15);
  rows.push(['The same, after 30 s of creates and lists', Math.round(docket.memory())]);
  for (const request of requests) request.destroy();
  return rows;
}

async function withNewTokens(lab: Lab, docket: Contender, users: User[]): Promise<Row[]> {
  const rows: Row[] = [];
  let sent = 0;
  const callUntil = async (end: number) => {
    while (Date.now() < end) {
      const userId = users[sent++ % users.length]?.id ?? '';
      const token = await lab.clerk.sessionToken({
        userId,
        expiresInSeconds: 3600,
        claims: { jti: String(sent) },
      });
      const response = await fetch(`${docket.url}/api/me`, {
        headers: { authorization: `Bearer ${token}` },
      });
      if (!response.ok) throw new Error(`A new token got ${response.status}`);
      await response.arrayBuffer();
    }
  };
  for (let minute = 1; minute <= MINUTES; minute++) {
    console.error(`Ever-new tokens, minute ${minute}…`);
    const end = Date.now() + 60_000;
    await Promise.all(Array.from({ length: CONNECTIONS }, () => callUntil(end)));
    rows.push([
      `Minute ${minute} of ever-new tokens, ${sent.toLocaleString('en')} so far`,
      Math.round(docket.memory()),
    ]);
  }
  return rows;
}
