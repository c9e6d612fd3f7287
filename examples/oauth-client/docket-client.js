/* global fetch, AbortSignal */
import { setTimeout as sleep } from 'node:timers/promises';
import * as oidc from 'openid-client';

const REFRESH_MARGIN_SECONDS = 60;
const REQUEST_TIMEOUT_MS = 10_000;
const MAX_ATTEMPTS = 5;
const FIRST_DELAY_MS = 200;
const PASSING_STATUSES = [429, 502, 503, 504];

export class DocketClient {
  #apiUrl;
  #config;
  #tokens;
  #refreshToken;
  #refreshing;

  constructor(apiUrl, config, tokens) {
    this.#apiUrl = apiUrl;
    this.#config = config;
    this.#keep(tokens);
  }

  async get(path) {
    if (this.#tokens.expiresIn() < REFRESH_MARGIN_SECONDS) await this.#refresh();

    const used = this.#tokens;
    let response = await this.#send(path);
    if (response.status === 401) {
      // Once only: when a new token is refused too, the user has to sign in again.
      if (this.#tokens === used) await this.#refresh();
      response = await this.#send(path);
    }
    if (response.ok) return response.json();
    throw new Error(`GET ${path} failed with ${response.status}: ${await response.text()}`);
  }

  /** A refresh token works once, so calls that need a new token together share one refresh. */
  #refresh() {
    this.#refreshing ??= oidc
      .refreshTokenGrant(this.#config, this.#refreshToken)
      .then((tokens) => this.#keep(tokens))
      .finally(() => (this.#refreshing = undefined));
    return this.#refreshing;
  }

  /** A real app saves the refresh token here, as carefully as a password. */
  #keep(tokens) {
    this.#tokens = tokens;
    this.#refreshToken = tokens.refresh_token ?? this.#refreshToken;
  }

  #send(path) {
    return withBackoff(() =>
      fetch(new URL(path, this.#apiUrl), {
        headers: { authorization: `Bearer ${this.#tokens.access_token}` },
        signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
      }),
    );
  }
}

/** Repeats a request that is safe to repeat, for as long as its failure may pass. */
async function withBackoff(send) {
  for (let attempt = 1; attempt < MAX_ATTEMPTS; attempt++) {
    const response = await send().catch(() => undefined);
    if (response && !PASSING_STATUSES.includes(response.status)) return response;
    await response?.body?.cancel();

    // The random part keeps many clients from coming back at the same moment.
    const backoff = FIRST_DELAY_MS * 2 ** (attempt - 1) * (1 + Math.random() / 2);
    const asked = Number(response?.headers.get('retry-after')) * 1000 || 0;
    const delay = Math.round(Math.max(backoff, asked));
    console.warn(`${response?.status ?? 'No answer'}: trying again in ${delay} ms`);
    await sleep(delay);
  }
  return send();
}
