import { useRef } from 'react';
import { Icon } from '@/components/icon';
import { useShortcuts } from '../hooks/use-shortcuts';
import { SORTS, VIEWS, type Filter } from '../model/filter';

interface Props {
  filter: Filter;
  onChange: (filter: Filter) => void;
  /** Absent until every task has arrived. */
  count?: (view: Filter['view']) => number;
}

export function FilterBar({ filter, onChange, count }: Props) {
  const searchField = useRef<HTMLInputElement>(null);
  useShortcuts({ '/': () => searchField.current?.focus() });

  return (
    <div className="filter-bar">
      <div className="views" role="group" aria-label="Show">
        {(Object.keys(VIEWS) as Filter['view'][]).map((view) => (
          <button
            key={view}
            aria-pressed={view === filter.view}
            onClick={() => onChange({ ...filter, view })}
          >
            {VIEWS[view].name} <span className="count">{count?.(view)}</span>
          </button>
        ))}
      </div>
      <div className="search">
        <Icon name="search" />
        <input
          ref={searchField}
          type="search"
          aria-label="Search"
          placeholder="Search"
          value={filter.search}
          onChange={({ target }) => onChange({ ...filter, search: target.value })}
          onKeyDown={({ key, currentTarget }) => {
            if (key === 'Escape') onChange({ ...filter, search: '' });
            if (key === 'Escape' || key === 'Enter') currentTarget.blur();
          }}
        />
      </div>
      <select
        aria-label="Sort by"
        value={filter.sort}
        onChange={({ target }) => onChange({ ...filter, sort: target.value as Filter['sort'] })}
      >
        {Object.entries(SORTS).map(([sort, { name }]) => (
          <option key={sort} value={sort}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}
