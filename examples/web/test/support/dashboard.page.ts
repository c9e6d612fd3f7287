import assert from 'node:assert/strict';
import type { Page } from 'playwright-core';
import type { Account } from './demo.js';
import { eventually } from './eventually.js';

declare global {
  interface Window {
    Clerk: { session: { getToken(): Promise<string>; clearCache(): void } };
  }
}

/** What a person does with the app, in Clerk's components and in ours. */
export class DashboardPage {
  readonly newTask;
  readonly editor;

  constructor(readonly page: Page) {
    this.newTask = page.getByLabel('New task');
    this.editor = page.locator('dialog');
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  row(title: string) {
    return this.page.locator('.task', { has: this.page.getByText(title, { exact: true }) });
  }

  async submitCredentials({ email, password }: Pick<Account, 'email' | 'password'>) {
    await this.page.getByLabel('Email address').fill(email);
    await this.button('Continue').click();
    await this.page.waitForURL(/factor-one/);
    await this.page.getByRole('heading', { name: 'Enter your password' }).waitFor();
    await this.page.getByLabel('Password', { exact: true }).fill(password);
    await this.button('Continue').click();
  }

  async signIn(account: Pick<Account, 'email' | 'password'>) {
    await this.page.goto('/sign-in');
    await this.submitCredentials(account);
    await this.isLive();
  }

  isLive() {
    return this.page.getByRole('status', { name: 'Connection' }).getByText('Live').waitFor();
  }

  async add(title: string) {
    await this.newTask.fill(title);
    await this.newTask.press('Enter');
  }

  open(title: string) {
    return this.row(title).locator('.task-open').click();
  }

  async save(label = 'Save') {
    await this.button(label).click();
    await this.editor.waitFor({ state: 'detached' });
  }

  /** Exactly these tasks, in this order. */
  lists(...titles: string[]) {
    return eventually(async () =>
      assert.deepEqual(await this.page.locator('.task-title').allTextContents(), titles),
    );
  }

  says(text: string | RegExp) {
    return this.page.getByText(text).first().waitFor();
  }

  token() {
    return this.page.evaluate(() => window.Clerk.session.getToken());
  }
}
