import assert from 'node:assert/strict';
import { after, type TestContext } from 'node:test';
import { launchBrowser, openWindow, type WindowOptions } from './browser.js';
import { DashboardPage } from './dashboard.page.js';
import { Demo, type Account } from './demo.js';
import { LEFT_LOOPBACK } from './loopback.js';

/** Starts a browser and the demo for one test file, and stops them after it. */
export async function startSuite() {
  const browser = await launchBrowser();
  const demo = await Demo.start().catch(async (error: unknown) => {
    await browser.close();
    throw error;
  });
  after(async () => {
    await browser.close();
    await demo.command.pressCtrlC();
    assert.ok(!demo.command.output.includes(LEFT_LOOPBACK), demo.command.output);
  });

  const visit = async (test: TestContext, options: WindowOptions = {}) =>
    new DashboardPage(await openWindow(browser, test, { baseURL: demo.webUrl, ...options }));

  async function signIn(test: TestContext, account: Account, options?: WindowOptions) {
    const app = await visit(test, options);
    await app.signIn(account);
    return app;
  }
  return { demo, visit, signIn };
}
