const PATHS = {
  calendar: 'M5 6h14v14H5zM5 10.5h14M9 3.5v4M15 3.5v4',
  check: 'm6 12.5 4 4 8-9',
  close: 'M6 6l12 12M18 6 6 18',
  flag: 'M6 21V4h12l-3 4.5 3 4.5H6',
  plus: 'M12 5v14M5 12h14',
  search: 'M17 10.5a6.5 6.5 0 1 1-13 0 6.5 6.5 0 0 1 13 0zM15.5 15.5 20 20',
  trash: 'M4 7h16M9 7V4h6v3M6.5 7l1 13h9l1-13',
};

export function Icon({ name }: { name: keyof typeof PATHS }) {
  return (
    <svg className="icon" viewBox="0 0 24 24" aria-hidden>
      <path d={PATHS[name]} />
    </svg>
  );
}
