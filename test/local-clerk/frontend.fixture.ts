import { startWithSdk } from './local-clerk.fixture.js';

export const FRONTEND = 'http://localhost:3000';

type Fields = Record<string, string>;

interface Reply {
  status: number;
  jwt: string;
  errors?: { code: string }[];
  response: { id: string; status: string; created_session_id: string; total_count: number };
}

/** Talks as Clerk's browser client does: forms, `_method`, an origin and a cookie. */
export class FakeBrowser {
  private cookie = '';

  constructor(private readonly url: string) {}

  async fetch(path: string, init: RequestInit = {}, origin = FRONTEND): Promise<Response> {
    const headers = { origin, cookie: this.cookie };
    const response = await fetch(this.url + path, { ...init, headers, redirect: 'manual' });
    this.cookie = response.headers.get('set-cookie')?.split(';')[0] ?? this.cookie;
    return response;
  }

  async send(method: string, path: string, fields: Fields = {}): Promise<Reply> {
    const form = { method: 'POST', body: new URLSearchParams(fields) };
    const query = ['GET', 'POST'].includes(method) ? '' : `?_method=${method}`;
    const response = await this.fetch(`/v1${path}${query}`, method === 'GET' ? {} : form);
    return { ...((await response.json()) as Reply), status: response.status };
  }

  /** Returns the session's id. */
  async signIn(handle: string): Promise<string> {
    const fields = { identifier: `${handle}@example.com`, password: `${handle}-demo-password` };
    return (await this.send('POST', '/client/sign_ins', fields)).response.created_session_id;
  }
}

export async function startWithFrontend(packagesDir?: string) {
  const started = await startWithSdk({
    demo: true,
    frontend: { origins: [FRONTEND], packagesDir },
  });
  const url = `${started.clerk.url}/frontend`;
  return { ...started, newBrowser: () => new FakeBrowser(url) };
}
