import { expect, it } from '@jest/globals';
import { eventually } from '../support/eventually.js';
import { useDeployment } from './support/deployment.js';

const docket = useDeployment();

/** Load alone seldom hits the moment between a commit and its answer, so this holds it open. */
const HOLD_COMMITS = `
  CREATE TABLE released ();
  GRANT SELECT ON released TO PUBLIC;
  CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    WHILE NOT EXISTS (SELECT FROM released) LOOP PERFORM pg_sleep(0.02); END LOOP;
    RETURN NULL;
  END $$;
  CREATE CONSTRAINT TRIGGER hold AFTER INSERT ON tasks INITIALLY DEFERRED
    FOR EACH ROW EXECUTE FUNCTION hold()`;
const HELD = `SELECT FROM pg_stat_activity
  WHERE datname = current_database() AND wait_event = 'PgSleep'`;

it('a write that commits as its replica is killed is not repeated by the retry', async () => {
  const { database, replicas } = docket;
  const [survivor, victim] = replicas;
  const user = await docket.user();
  const write = (replica: { url: string }) =>
    user.at(replica).post('/api/tasks', { title: 'Once' }).set('idempotency-key', 'once');

  await database.query(HOLD_COMMITS);
  const unanswered = expect(write(victim!)).rejects.toThrow();
  await eventually(async () => expect(await database.query(HELD)).toHaveLength(1));
  await victim!.run.stop('SIGKILL');
  await unanswered;
  await database.query('INSERT INTO released DEFAULT VALUES');

  const { body } = await write(survivor!).expect(201).expect('idempotent-replayed', 'true');
  expect(await database.query('SELECT id FROM tasks')).toEqual([{ id: body.id }]);
});
