import { describe, expect, it } from '@jest/globals';
import { expectProblem } from '../support/caller.js';
import { eventually } from '../support/eventually.js';
import { useDeployment } from './support/deployment.js';
import { turnedAway, underLoad } from './support/load.js';
import { usualWriters, writersNeedingClerk } from './support/writers.js';

const docket = useDeployment();

describe('when Clerk is in trouble', () => {
  it.each(['hang', 'error', 'rate-limit'] as const)(
    'workspaces that do not need it are served, and nothing is lost: %s',
    async (mode) => {
      const dependent = writersNeedingClerk(docket);
      const answers = await underLoad(
        docket,
        async (load) => {
          docket.clerk.fault({ mode });
          await load.refused(Object.keys(dependent));
          await load.served(Object.keys(usualWriters(docket)));
          docket.clerk.recover();
        },
        dependent,
      );
      expect(turnedAway(answers)).toEqual(Object.keys(dependent));
    },
  );

  it('a new replica starts without keys, signs nobody out, and gets them later', async () => {
    docket.clerk.fault({ mode: 'hang' });
    const user = (await docket.user()).at(await docket.serve());
    expectProblem(
      await user.get('/api/tasks').expect('retry-after', /\d/),
      503,
      'clerk_unavailable',
    );

    docket.clerk.recover();
    await eventually(() => user.get('/api/tasks').expect(200));
  });
});
