const SHORTCUTS = {
  'New task': ['N'],
  Search: ['/'],
  'Next, previous': ['J', 'K'],
  Edit: ['Enter'],
  Complete: ['X'],
  Delete: ['Del'],
  Undo: ['U'],
};

export function ShortcutHelp() {
  return (
    <section className="panel shortcuts">
      <h2>Keyboard</h2>
      <dl>
        {Object.entries(SHORTCUTS).map(([action, keys]) => (
          <div key={action}>
            <dt>{action}</dt>
            <dd>
              {keys.map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
