import assert from 'node:assert/strict';
import { it } from 'node:test';
import type { Task } from './support/demo.js';
import { gate } from './support/gate.js';
import { startSuite } from './support/suite.js';

const { demo, visit, signIn } = await startSuite();

const inDays = (days: number) =>
  new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);

/** An account whose personal workspace holds these tasks, the last one newest. */
async function accountWith(...tasks: object[]) {
  const account = await demo.account('Tess');
  const api = await demo.apiAs(account);
  for (const task of tasks) await api.ok('POST', '/api/tasks', task);
  return { account, api };
}

it('adds, edits, assigns, dates and completes a task', async (test) => {
  const { orgId, ann, ben } = await demo.team();
  const app = await signIn(test, ann);
  await app.says('Nothing to do');
  await app.add('Order paper');
  await app.open('Order paper');
  await app.editor.getByLabel('Title').fill('Order card');
  await app.editor.getByLabel('Notes').fill('The heavy kind');
  await app.editor.getByLabel('Priority').selectOption('High');
  await app.editor.getByLabel('Assignee').selectOption(ben.name);
  await app.editor.getByLabel('Due date').fill('2099-03-04');
  await app.save();
  await app.row('Order card').getByText('Mar 4, 2099').waitFor();

  await app.page.getByLabel('Done: Order card').click();
  await app.lists();
  await app.button(/^Done \d/).click();
  await app.lists('Order card');

  const api = await demo.apiAs(ben, orgId);
  const { data } = await api.ok<{ data: Task[] }>('GET', '/api/tasks');
  assert.deepEqual(
    data.map((it) => [it.title, it.description, it.priority, it.assigneeId, it.dueDate, it.status]),
    [['Order card', 'The heavy kind', 'high', ben.id, '2099-03-04', 'done']],
  );
});

it('shows a title with HTML as text, from the browser and from the server', async (test) => {
  const title = '</script><img src=x onerror="console.error(1)"> <b>bold</b>';
  const app = await signIn(test, await demo.account('Hugo'));
  await app.add(title);
  await app.lists(title);
  await app.page.reload();
  await app.isLive();
  await app.lists(title);
  assert.equal(await app.page.locator('main img, main b').count(), 0);
});

it('deletes a task, and undoes that', async (test) => {
  const { account, api } = await accountWith({ title: 'Keep' }, { title: 'Oops' });
  const stored = async () =>
    (await api.ok<{ data: Task[] }>('GET', '/api/tasks')).data.map(({ title }) => title);
  const app = await signIn(test, account);
  await app.button('Delete: Oops').click();
  await app.lists('Keep');
  assert.deepEqual(await stored(), ['Keep']);
  await app.button('Undo').click();
  await app.lists('Oops', 'Keep');
  assert.deepEqual(await stored(), ['Oops', 'Keep']);
});

it('filters, sorts and searches', async (test) => {
  const { orgId, ann, ben } = await demo.team();
  const api = await demo.apiAs(ben, orgId);
  for (const task of [
    { title: 'Late', dueDate: inDays(-3), assigneeId: ann.id },
    { title: 'Café order', dueDate: inDays(30), priority: 'urgent' },
    { title: 'Soon', dueAt: `${inDays(3)}T12:00:00Z`, description: 'Ask at the cafe' },
    { title: 'Finished', status: 'done' },
  ]) {
    await api.ok('POST', '/api/tasks', task);
  }
  // Far from the server's zone, so that a date rendered differently there would log an error.
  const app = await signIn(test, ann, { timezoneId: 'Pacific/Kiritimati' });
  await app.page.reload();
  await app.isLive();
  await app.lists('Soon', 'Café order', 'Late');
  await app.row('Late').getByText('Overdue').waitFor();

  await app.page.getByLabel('Sort by').selectOption('Priority');
  await app.lists('Café order', 'Soon', 'Late');
  await app.page.getByLabel('Sort by').selectOption('Due date');
  await app.button('Due soon 2').click();
  await app.lists('Late', 'Soon');
  await app.button('Mine 1').click();
  await app.lists('Late');

  await app.button('Open 3').click();
  await app.page.getByLabel('Search').fill('CAFE');
  await app.lists('Soon', 'Café order');
  await app.page.getByLabel('Search').fill('tea');
  await app.says('No matches');
});

it('renders the first page on the server, and gets the rest in the browser', async (test) => {
  const titles = Array.from({ length: 53 }, (_, index) => `Task ${index}`);
  const { account } = await accountWith(...titles.map((title) => ({ title })));
  titles.reverse();
  const app = await signIn(test, account);

  const feed = gate();
  await app.page.route(/\/api\/changes/, (route) => feed.opened.then(() => route.continue()));
  const hydrated = app.page.waitForRequest(/\/api\/changes/);
  const html = await (await app.page.reload())?.text();
  assert.equal(html?.match(/class="task-title"/g)?.length, 50);
  await hydrated;
  await app.button('Done').click();
  await app.page.getByRole('status', { name: 'Loading tasks' }).waitFor();

  feed.open();
  await app.says('Nothing is done yet');
  await app.button('Open 53').click();
  await app.button('Show more (3 left)').click();
  await app.lists(...titles);
});

it('can be used with the keyboard alone', async (test) => {
  const { account } = await accountWith({ title: 'First' }, { title: 'Second' });
  const app = await signIn(test, account);
  const { keyboard } = app.page;
  const press = async (...keys: string[]) => {
    for (const key of keys) await keyboard.press(key);
  };

  await keyboard.type('nThird\n');
  await app.lists('Third', 'Second', 'First');
  await press('Escape', 'j', 'ArrowDown', 'x');
  await app.says('Completed “Second”');
  await app.lists('Third', 'First');

  // The focus has passed to the next row.
  await press('Delete');
  await app.says('Deleted “First”');
  await press('u');
  await app.lists('Third', 'First');

  await press('Enter');
  await app.editor.waitFor();
  await press('End');
  await keyboard.type(' time\n');
  await app.editor.waitFor({ state: 'detached' });
  await keyboard.type('/time');
  await app.lists('Third time');
});

it('fits a phone', async (test) => {
  const { account } = await accountWith({ title: 'W'.repeat(200), labels: ['l'.repeat(100)] });
  const app = await visit(test, { viewport: { width: 340, height: 700 }, hasTouch: true });
  const overflow = (selector: string) =>
    app.page.locator(selector).evaluate((it) => it.scrollWidth - it.clientWidth);
  await app.signIn(account);
  assert.equal(await overflow('html'), 0);
  await app.page.locator('.task-open').tap();
  assert.equal(await overflow('dialog'), 0);
});
