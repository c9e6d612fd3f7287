import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { afterAll, expect, it } from '@jest/globals';
import { LOOPBACK, probePort } from '../../src/cli/loopback.js';
import { eventually } from '../support/eventually.js';
import { jobsDone } from '../support/jobs.js';
import { useDeployment } from './support/deployment.js';
import { turnedAway, underLoad } from './support/load.js';

const port = await probePort(0);
const docket = useDeployment({ prepare: async () => ({ SMTP_URL: `smtp://${LOOPBACK}:${port}` }) });

/** Puts the mailbox at the API's address for it, while it listens. */
const relay = createServer((socket) => {
  const mailbox = connect(Number(new URL(docket.mailbox.url).port), LOOPBACK);
  pipeline(socket, mailbox, socket, () => undefined);
});
const open = () => once(relay.listen(port, LOOPBACK), 'listening');
afterAll(() => void relay.close());

it('keeps mail while the SMTP server is away, and then sends it once', async () => {
  await open();
  await docket.expectWorking();
  const emails: string[] = [];

  const answers = await underLoad(docket, async (load) => {
    await once(relay.close(), 'close');
    for (let count = 0; count < 3; count++) emails.push(await docket.signUp());
    const failed = `SELECT FROM pgboss.job WHERE name = 'welcome-mail' AND retry_count > 0`;
    await eventually(async () =>
      expect(await docket.database.query(failed)).toHaveLength(emails.length),
    );
    await load.served();
    await open();
  });

  await jobsDone(docket);
  expect(emails.map((email) => docket.mailbox.to(email).length)).toEqual([1, 1, 1]);
  expect(turnedAway(answers)).toEqual([]);
});
