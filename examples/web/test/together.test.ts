import assert from 'node:assert/strict';
import { it } from 'node:test';
import { Caller } from './support/demo.js';
import { gate } from './support/gate.js';
import { startSuite } from './support/suite.js';

const { demo, signIn } = await startSuite();

const DISCONNECTED = /ERR_INTERNET_DISCONNECTED/;

/** A team in which Ann owns one task, assigned to Ben. */
async function teamWithTask() {
  const team = await demo.team();
  const asAnn = await demo.apiAs(team.ann, team.orgId);
  const { id } = await asAnn.ok('POST', '/api/tasks', { title: 'Plan', assigneeId: team.ben.id });
  return { ...team, asAnn, path: `/api/tasks/${id}` };
}

it("shows a colleague's changes live, and does not let them delete the task", async (test) => {
  const team = await demo.team();
  const ann = await signIn(test, team.ann);
  const ben = await signIn(test, team.ben, { expectedErrors: [/403.*\/api\/tasks/] });
  await ann.add('Draft');
  await ben.lists('Draft');
  await ann.open('Draft');
  await ann.editor.getByLabel('Title').fill('Final');
  await ann.save();
  await ben.lists('Final');

  await ben.open('Final');
  await ben.says('Only its owner, its assignee or an admin can change this task.');
  assert.equal(await ben.page.getByText('Delete as admin').count(), 0);
  await ben.save('Close');
  assert.equal(await ben.button('Delete: Final').count(), 0);
  await ben.row('Final').locator('.task-open').press('Delete');
  await ben.says('Not deleted. You do not have permission. Only its owner may delete');
  const asBen = new Caller(demo.apiUrl, await ben.token());
  assert.equal((await asBen.ok<{ data: unknown[] }>('GET', '/api/tasks')).data.length, 1);

  await ann.button('Delete: Final').click();
  await ben.lists();
});

it("shows an admin the workload, and lets them delete and restore another's task", async (test) => {
  const { admin, ben } = await teamWithTask();
  const member = await signIn(test, ben);
  assert.equal(await member.page.getByLabel('Workload').count(), 0);

  const app = await signIn(test, admin);
  await app.page.getByLabel('Workload').getByText(ben.name).waitFor();
  await app.open('Plan');
  await app.save('Delete as admin');
  await app.button('Undo').hover();
  await app.says('0 open');
  await app.button('Undo').click();
  await app.says('1 open');
  await member.lists('Plan');
});

it('moves someone who is removed from the organisation to their own tasks', async (test) => {
  const { orgId, ben } = await teamWithTask();
  const app = await signIn(test, ben, { expectedErrors: [/status of 40[13]/] });
  await app.lists('Plan');
  await demo.clerk.ok('DELETE', `/v1/organizations/${orgId}/memberships/${ben.id}`);
  await app.says('Personal tasks');
  await app.isLive();
  await app.lists();
});

it('explains an edit conflict, and lets the editor choose', async (test) => {
  const { ben, asAnn, path } = await teamWithTask();
  const app = await signIn(test, ben, { expectedErrors: [/412.*\/api\/tasks/] });
  const stored = async () => {
    const { title, priority } = await asAnn.ok('GET', path);
    return [title, priority];
  };
  async function editAgainst(from: string, title: string, theirs: object) {
    await app.open(from);
    await app.editor.getByLabel('Title').fill(title);
    await asAnn.ok('PATCH', path, theirs);
    await app.button('Save').click();
  }

  await editAgainst('Plan', 'By Ben', { title: 'By Ann', priority: 'high' });
  await app.says('Someone changed this task while you were editing it.');
  await app.says('Title is now “By Ann”');
  assert.deepEqual(await stored(), ['By Ann', 'high']);
  await app.save('Keep mine');
  assert.deepEqual(await stored(), ['By Ben', 'high']);

  await editAgainst('By Ben', 'Ben again', { title: 'Ann again' });
  await app.button('Use theirs').click();
  await app.save();
  assert.deepEqual(await stored(), ['Ann again', 'high']);

  // Different fields are merged without a question.
  await editAgainst('Ann again', 'Agreed', { priority: 'low' });
  await app.lists('Agreed');
  assert.deepEqual(await stored(), ['Agreed', 'low']);
});

it('explains a 403 and a deleted task in the editor, and keeps what was typed', async (test) => {
  const { ben, asAnn, path } = await teamWithTask();
  const app = await signIn(test, ben, {
    expectedErrors: [/403.*\/api\/tasks/, /404.*\/api\/tasks/],
  });
  await app.open('Plan');
  await app.editor.getByLabel('Notes').fill('A long thought');
  await asAnn.ok('PATCH', path, { assigneeId: null });
  await app.button('Save').click();
  await app.says('You do not have permission. Only its owner, its assignee or an admin may edit');

  await asAnn.ok('DELETE', path);
  await app.button('Save').click();
  await app.says('This task has been deleted.');
  assert.equal(await app.editor.getByLabel('Notes').inputValue(), 'A long thought');
});

it('explains a lost connection, even without a token, and catches up after it', async (test) => {
  const { ben, asAnn } = await teamWithTask();
  const app = await signIn(test, ben, { expectedErrors: [DISCONNECTED] });
  await app.page.context().setOffline(true);
  await app.says('The connection is lost.');

  // As a minute offline would: getToken() now needs the network.
  await app.page.evaluate(() => window.Clerk.session.clearCache());
  await app.add('Typed offline');
  await app.says('“Typed offline” was not added.');
  await asAnn.ok('POST', '/api/tasks', { title: 'Added meanwhile' });

  await app.page.context().setOffline(false);
  await app.isLive();
  await app.lists('Added meanwhile', 'Plan');
  await app.button('Try again').click();
  await app.lists('Typed offline', 'Added meanwhile', 'Plan');
});

it('adds a task once, although the answer was lost', async (test) => {
  const { ben, asAnn } = await teamWithTask();
  const app = await signIn(test, ben, { expectedErrors: [/ERR_CONNECTION_RESET/] });
  await app.page.route(/\/api\/tasks$/, async (route) => {
    await route.fetch();
    await route.abort('connectionreset');
  });
  await app.add('Once');
  await app.says('“Once” was not added. Docket cannot be reached.');

  await app.page.unrouteAll();
  const answer = app.page.waitForResponse(
    (it) => it.request().method() === 'POST' && it.url().endsWith('/api/tasks'),
  );
  await app.button('Try again').click();
  assert.equal((await answer).status(), 201);
  assert.equal((await asAnn.ok<{ data: unknown[] }>('GET', '/api/tasks?q=once')).data.length, 1);
});

it('drops a task that was deleted between the first page and the feed', async (test) => {
  const { ben, asAnn, path } = await teamWithTask();
  const app = await signIn(test, ben);
  const feed = gate();
  await app.page.route(/\/api\/changes/, (route) => feed.opened.then(() => route.continue()));
  await app.page.reload();
  await app.lists('Plan');
  await asAnn.ok('DELETE', path);
  feed.open();
  await app.says('Nothing to do');
});
