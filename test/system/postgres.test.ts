import { describe, expect, it } from '@jest/globals';
import { Caller, expectProblem } from '../support/caller.js';
import { useDeployment } from './support/deployment.js';
import { underLoad } from './support/load.js';
import { usePostgres } from './support/postgres.js';

const postgres = usePostgres();

describe('two replicas under load', () => {
  const docket = useDeployment({ postgres });

  async function expectAliveButNotReady({ url }: { url: string }): Promise<void> {
    expectProblem(await new Caller(url).get('/health'), 503, 'database_unavailable');
    await new Caller(url).get('/health/live').expect(200);
  }

  it.each([
    ['is stopped and restarted', () => postgres.stop('fast')],
    ['crashes and recovers', () => postgres.stop('immediate')],
    ['hangs', () => postgres.hang()],
  ])('lose nothing when PostgreSQL %s', async (_, fault) => {
    await underLoad(docket, async (load) => {
      await fault();
      await Promise.all([load.refused(), ...docket.replicas.map(expectAliveButNotReady)]);
      await postgres.recover();
    });
  });

  it.each(['SIGKILL', 'SIGTERM'] as const)('lose nothing when one gets %s', async (signal) => {
    await underLoad(docket, async (load) => {
      const [survivor, victim] = docket.replicas;
      expect(await victim!.run.stop(signal)).toBe(signal === 'SIGTERM' ? 0 : null);
      await load.served(undefined, [survivor!]);
      docket.replicas[1] = await docket.serve();
    });
  });
});
