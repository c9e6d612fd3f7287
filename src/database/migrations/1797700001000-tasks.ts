import { SqlMigration } from './sql-migration.js';

export class Tasks1797700001000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE tasks (
      id uuid PRIMARY KEY,
      workspace_id text NOT NULL,
      version integer NOT NULL DEFAULT 1,
      created_at timestamptz(3) NOT NULL DEFAULT statement_timestamp(),
      updated_at timestamptz(3) NOT NULL DEFAULT statement_timestamp(),
      owner_id text NOT NULL,
      title text NOT NULL,
      description text,
      status text NOT NULL DEFAULT 'todo',
      priority text NOT NULL DEFAULT 'none',
      due_date date,
      due_at timestamptz(3),
      labels text[] NOT NULL DEFAULT '{}',
      completed_at timestamptz(3),
      priority_rank smallint NOT NULL,
      due_or_last timestamptz(3) NOT NULL,
      due_or_first timestamptz(3) NOT NULL
    );
    CREATE INDEX tasks_created_at_idx ON tasks (workspace_id, created_at, id);
    CREATE INDEX tasks_updated_at_idx ON tasks (workspace_id, updated_at, id);
    CREATE INDEX tasks_priority_rank_idx ON tasks (workspace_id, priority_rank, id);
    CREATE INDEX tasks_due_or_last_idx ON tasks (workspace_id, due_or_last, id);
    CREATE INDEX tasks_due_or_first_idx ON tasks (workspace_id, due_or_first, id);
    CREATE INDEX tasks_status_created_at_idx ON tasks (workspace_id, status, created_at, id);
    CREATE INDEX tasks_owner_id_created_at_idx ON tasks (workspace_id, owner_id, created_at, id);
    CREATE INDEX tasks_completed_at_idx ON tasks (workspace_id, completed_at)
      WHERE completed_at IS NOT NULL;
    CALL confine_to_workspace('tasks');
    CALL keep_versions('tasks');

    -- The sort keys are columns because row-level security keeps the planner off expression indexes.
    CREATE FUNCTION derive_task_columns() RETURNS trigger LANGUAGE plpgsql AS $$
    DECLARE
      due timestamptz := coalesce(NEW.due_at, NEW.due_date::timestamp AT TIME ZONE 'UTC');
    BEGIN
      NEW.due_or_last := coalesce(due, 'infinity');
      NEW.due_or_first := coalesce(due, '-infinity');
      NEW.priority_rank := array_position('{none,low,medium,high,urgent}', NEW.priority) - 1;
      NEW.completed_at :=
        CASE WHEN NEW.status = 'done' THEN coalesce(NEW.completed_at, statement_timestamp()) END;
      RETURN NEW;
    END $$;
    CREATE TRIGGER derive_columns BEFORE INSERT OR UPDATE ON tasks
      FOR EACH ROW EXECUTE FUNCTION derive_task_columns();
  `;
}
