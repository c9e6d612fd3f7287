import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Webhook } from 'svix';
import { appendBounded } from '../bounded.log.js';
import type { InstanceSecrets } from '../state/instance.secrets.js';
import { newId } from '../state/records.js';

const ATTEMPT_TIMEOUT_MS = 15_000;
const RETRY_DELAYS_MS = [100, 500, 2000];

export interface WebhookEvent {
  object: 'event';
  type: string;
  instance_id: string;
  /** Milliseconds. */
  timestamp: number;
  data: { id: string } & Record<string, unknown>;
}

export type SvixHeaders = Record<'svix-id' | 'svix-timestamp' | 'svix-signature', string>;

interface Delivery {
  id: string;
  url: string;
  body: string;
}

export class WebhookSender {
  /** The latest events, oldest first, whether or not they were sent anywhere. */
  readonly events: WebhookEvent[] = [];

  private readonly signer: Webhook;
  private readonly pending = new Set<Promise<void>>();
  private readonly closing = new AbortController();
  private lastAttempt: Promise<unknown> = Promise.resolve();
  private url: string | null = null;

  constructor(private readonly instance: InstanceSecrets) {
    this.signer = new Webhook(instance.webhookSecret);
    // Every delivery that waits for a retry listens for the close.
    setMaxListeners(0, this.closing.signal);
  }

  /** Posts later changes to `url`, or nowhere. Retries to the previous address stop. */
  sendTo(url: string | null): void {
    this.url = url === null ? null : new URL(url).href;
  }

  /** Resolves when every delivery so far has succeeded or been given up. */
  async settled(): Promise<void> {
    await Promise.all(this.pending);
  }

  headersFor(
    rawBody: string | Buffer,
    { id = newId('msg'), at = new Date() }: { id?: string; at?: Date } = {},
  ): SvixHeaders {
    return {
      'svix-id': id,
      'svix-timestamp': String(Math.floor(at.getTime() / 1000)),
      'svix-signature': this.signer.sign(id, at, rawBody),
    };
  }

  announce(type: string, data: object, timestamp: number): void {
    const { instanceId } = this.instance;
    const body = JSON.stringify({
      object: 'event',
      type,
      instance_id: instanceId,
      timestamp,
      data,
    });
    appendBounded(this.events, JSON.parse(body) as WebhookEvent);
    if (this.url === null) return;

    const delivery = this.deliver({ id: newId('msg'), url: this.url, body });
    this.pending.add(delivery);
    void delivery.then(() => this.pending.delete(delivery));
  }

  async close(): Promise<void> {
    this.url = null;
    this.closing.abort();
    await this.settled();
  }

  private async deliver(delivery: Delivery): Promise<void> {
    if (await this.attemptInTurn(delivery)) return;
    for (const delay of RETRY_DELAYS_MS) {
      await sleep(delay, undefined, { signal: this.closing.signal }).catch(() => undefined);
      if (this.url !== delivery.url || (await this.attemptInTurn(delivery))) return;
    }
  }

  /** One request at a time, so that a healthy receiver gets events in order. */
  private attemptInTurn(delivery: Delivery): Promise<boolean> {
    const attempt = this.lastAttempt.then(() => this.attempt(delivery));
    this.lastAttempt = attempt;
    return attempt;
  }

  private async attempt({ id, url, body }: Delivery): Promise<boolean> {
    if (this.closing.signal.aborted) return false;
    const request = new AbortController();
    const abort = () => request.abort();
    const timeout = setTimeout(abort, ATTEMPT_TIMEOUT_MS);
    this.closing.signal.addEventListener('abort', abort);
    try {
      const response = await fetch(url, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...this.headersFor(body, { id }) },
        body,
        redirect: 'manual',
        signal: request.signal,
      });
      await response.arrayBuffer();
      return response.ok;
    } catch {
      return false;
    } finally {
      clearTimeout(timeout);
      this.closing.signal.removeEventListener('abort', abort);
    }
  }
}
