import assert from 'node:assert/strict';
import { after, it, type TestContext } from 'node:test';
import type { Page } from 'playwright-core';
import { launchBrowser, openWindow } from './support/browser.js';
import { Command } from './support/command.js';

const browser = await launchBrowser();
// As `npm start` runs `docket dev`, which then also ends if this process is killed.
const dev = new Command('start.js', { npm_lifecycle_event: 'start' });
after(() => Promise.all([browser.close(), dev.pressCtrlC()]));
const docsUrl = await dev.printed(/Docs +(\S+)/);

async function openAuthorize(test: TestContext, url: string, scheme: string) {
  const page = await openWindow(browser, test, {});
  await page.goto(url);
  await page.getByRole('button', { name: 'Authorize', exact: true }).click();
  return { page, form: page.locator('.auth-container', { hasText: scheme }) };
}

async function tryListingTasks(page: Page): Promise<string> {
  await page
    .getByRole('button', { name: 'Logout' })
    .or(page.getByLabel('Remove authorization'))
    .waitFor();
  await page.getByRole('button', { name: 'Close' }).last().click();
  const operation = page.locator('[id$="TasksController_list"]');
  await operation.locator('.opblock-summary-control').click();
  await operation.getByRole('button', { name: 'Try it out' }).click();
  await operation.getByRole('button', { name: 'Execute' }).click();
  return operation.locator('.live-responses-table tbody').innerText();
}

it('calls a route from Swagger UI with a bearer token', async (test) => {
  const { page, form } = await openAuthorize(test, docsUrl, '(http, Bearer)');
  await form.getByRole('textbox').fill(await dev.printed(/Bearer ([\w.-]+)"/));
  await form.getByRole('button', { name: 'Apply credentials' }).click();
  assert.match(await tryListingTasks(page), /^200[^]*Invite the beta testers/);
});

for (const host of ['127.0.0.1', 'localhost']) {
  it(`signs Swagger UI in by PKCE, at ${host}`, async (test) => {
    const { page, form } = await openAuthorize(test, docsUrl.replace('127.0.0.1', host), 'OAuth2');
    for (const scope of ['read:tasks', 'user:org:read']) {
      await form.locator('label', { hasText: scope }).click();
    }
    const opened = page.context().waitForEvent('page');
    await form.getByRole('button', { name: 'Apply given OAuth2 credentials' }).click();

    const consent = await opened;
    await consent.getByRole('heading', { name: 'Choose an account' }).waitFor();
    assert.equal(new URL(consent.url()).searchParams.get('code_challenge_method'), 'S256');
    await consent.getByRole('button', { name: 'Bob Demo' }).click();
    await consent.getByLabel('Acme').check();
    // The window closes itself, possibly before the click has been reported done.
    await consent.getByRole('button', { name: 'Allow' }).click({ noWaitAfter: true });
    assert.match(await tryListingTasks(page), /^200[^]*Invite the beta testers/);
  });
}
