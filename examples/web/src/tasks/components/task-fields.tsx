import type { ChangeEvent } from 'react';
import { FIELD_NAMES, type Draft, type Field } from '../model/draft';
import { nameOf } from '../model/members';
import { MAX_TITLE_LENGTH, PRIORITY_NAMES, STATUS_NAMES } from '../model/task';
import { useBoard } from './board.context';

interface Props {
  draft: Draft;
  disabled: boolean;
  onChange: (fields: Partial<Draft>) => void;
}

export function TaskFields({ draft, disabled, onChange }: Props) {
  const { members } = useBoard();
  const assignees = ['', ...members.map(({ id }) => id), draft.assigneeId];
  const choices = {
    status: STATUS_NAMES,
    priority: PRIORITY_NAMES,
    assigneeId: Object.fromEntries(assignees.map((id) => [id, nameOf(members, id)])),
  };

  const label = (field: Field) => <label htmlFor={field}>{FIELD_NAMES[field]}</label>;
  const bind = (field: Field) => ({
    id: field,
    value: draft[field],
    onChange: ({ target }: ChangeEvent<{ value: string }, { value: string }>) =>
      onChange({ [field]: target.value }),
  });

  return (
    <fieldset disabled={disabled}>
      <div className="wide">
        {label('title')}
        <input {...bind('title')} required maxLength={MAX_TITLE_LENGTH} autoComplete="off" />
      </div>
      <div className="wide">
        {label('description')}
        <textarea {...bind('description')} rows={3} />
      </div>
      {(['status', 'priority', 'assigneeId'] as const).map((field) => (
        <div key={field}>
          {label(field)}
          <select {...bind(field)}>
            {Object.entries(choices[field]).map(([value, name]) => (
              <option key={value} value={value}>
                {name}
              </option>
            ))}
          </select>
        </div>
      ))}
      <div>
        {label('dueDate')}
        <input {...bind('dueDate')} type="date" max="9999-12-31" />
      </div>
    </fieldset>
  );
}
