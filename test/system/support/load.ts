import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from '@jest/globals';
import { eventually } from '../../support/eventually.js';
import type { Deployment, Replica } from './deployment.js';
import { usualWriters, type Write, type Writer } from './writers.js';

const PAUSE_MS = 20;
const GIVE_UP_MS = 30_000;

interface Answer {
  writer: string;
  replica: Replica;
  outcome: 'acknowledged' | 'unavailable' | 'replica gone' | 'wrong';
  detail: string;
  sentAt: number;
  tookMs: number;
}

/** Runs `fault` while each writer keeps writing at each replica, and then checks the books. */
export async function underLoad(
  docket: Deployment,
  fault: (load: Load) => Promise<void>,
  moreWriters: Record<string, Writer> = {},
): Promise<Answer[]> {
  const load = new Load(docket, { ...usualWriters(docket), ...moreWriters });
  try {
    await load.served();
    await fault(load);
    await load.served();
  } finally {
    await load.stop();
  }
  await load.expectEachWriteOnce();
  await docket.expectWorking();
  return load.answers;
}

export class Load {
  readonly answers: Answer[] = [];
  private readonly acknowledged: string[] = [];
  private readonly loops: Promise<void>[];
  private stopped = false;

  constructor(
    private readonly docket: Deployment,
    private readonly writers: Record<string, Writer>,
  ) {
    this.loops = Object.keys(writers).flatMap((writer) =>
      docket.replicas.map((_, index) => this.keepWriting(writer, index)),
    );
  }

  /** Waits until each of these writers has had a new write acknowledged by each replica. */
  served(writers = Object.keys(this.writers), replicas = this.docket.replicas): Promise<void> {
    return this.until('acknowledged', writers, replicas);
  }

  /** Likewise, until they have been told to come back later. */
  refused(writers = Object.keys(this.writers)): Promise<void> {
    return this.until('unavailable', writers, this.docket.replicas);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await Promise.all(this.loops);
    const slowest = Math.round(Math.max(...this.answers.map(({ tookMs }) => tookMs)));
    const summary = `${this.acknowledged.length} rows acknowledged, slowest answer ${slowest} ms`;
    process.stderr.write(`${expect.getState().currentTestName}: ${summary}\n`);
    expect(this.answers.filter(({ outcome }) => outcome === 'wrong').map(describe)).toEqual([]);
  }

  async expectEachWriteOnce(): Promise<void> {
    const rows = await this.docket.database.query<{ mark: string; copies: number }>(
      `SELECT mark, count(*)::int AS copies
       FROM (SELECT title AS mark FROM tasks UNION ALL SELECT id FROM users) marks
       GROUP BY mark`,
    );
    const stored = new Set(rows.map(({ mark }) => mark));
    expect({
      lost: this.acknowledged.filter((mark) => !stored.has(mark)),
      doubled: rows.filter(({ copies }) => copies > 1),
    }).toEqual({ lost: [], doubled: [] });
  }

  private async until(outcome: Answer['outcome'], writers: string[], replicas: Replica[]) {
    const since = performance.now();
    await eventually(() => {
      const seen = this.answers.filter((it) => it.sentAt > since && it.outcome === outcome);
      const waiting = replicas.flatMap((replica) =>
        writers
          .filter((writer) => !seen.some((it) => it.writer === writer && it.replica === replica))
          .map((writer) => `${writer} at ${replica.url} is not ${outcome}`),
      );
      expect(waiting).toEqual([]);
    });
  }

  /** Each attempt goes to the next replica, as behind a load balancer that checks no health. */
  private async keepWriting(writer: string, firstTurn: number): Promise<void> {
    let write: Write | undefined;
    for (let turn = firstTurn; !this.stopped; turn++, await sleep(PAUSE_MS)) {
      write ??= await this.writers[writer]!();
      const replica = this.docket.replicas[turn % this.docket.replicas.length]!;
      const sentAt = performance.now();
      const answer = await send(write, replica);
      this.answers.push({ ...answer, writer, replica, sentAt, tookMs: performance.now() - sentAt });
      if (answer.outcome === 'acknowledged') this.acknowledged.push(...write.marks);
      if (answer.outcome === 'acknowledged' || !write.repeatable) write = undefined;
    }
  }
}

async function send({ path, headers, body }: Write, { url, run }: Replica) {
  try {
    const response = await fetch(url + path, {
      method: 'POST',
      headers: { ...headers, 'content-type': 'application/json' },
      body,
      signal: AbortSignal.timeout(GIVE_UP_MS),
    });
    const detail = `${response.status} ${await response.text()}`;
    if (response.ok) return { outcome: 'acknowledged', detail } as const;
    const saysWhen = response.status === 503 && Number(response.headers.get('retry-after')) > 0;
    return { outcome: saysWhen ? 'unavailable' : 'wrong', detail } as const;
  } catch (error) {
    const detail = String((error as Error).cause ?? error);
    return { outcome: run.child.killed ? 'replica gone' : 'wrong', detail } as const;
  }
}

const describe = ({ writer, detail }: Answer) => `${writer}: ${detail}`;

/** The writers that were ever told to come back later. */
export function turnedAway(answers: Answer[]): string[] {
  const refusals = answers.filter(({ outcome }) => outcome === 'unavailable');
  return [...new Set(refusals.map(({ writer }) => writer))].sort();
}
