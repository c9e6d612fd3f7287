import { hash, randomBytes } from 'node:crypto';
import type { FastifyReply } from 'fastify';
import { LRUCache } from 'lru-cache';
import type { RouteContext } from '../server/route.context.js';
import { Browser } from './browser.js';
import type { SignIn } from './resources/attempt.resource.js';

const COOKIE_SECONDS = 365 * 24 * 3600;
const MAX_SIGN_INS = 1000;

/** Tells browsers apart by a secret cookie. Only its digest is kept, as a session's client id. */
export class Browsers {
  /** Each browser's unfinished sign-in, by client id. */
  private readonly signIns = new LRUCache<string, SignIn>({ max: MAX_SIGN_INS });
  /** A cookie goes to every port of its host, so each instance names its own. */
  private readonly cookieName: string;

  constructor(private readonly context: RouteContext) {
    this.cookieName = `__client_${context.instance.instanceId}`;
  }

  of(reply: FastifyReply): Browser {
    const { headers } = reply.request;
    const cookie = new RegExp(`(?:^|; )${this.cookieName}=(\\w{48})`).exec(headers.cookie ?? '');
    const secret = cookie?.[1] ?? this.introduce(reply);
    const clientId = `client_${hash('sha256', secret).slice(0, 28)}`;
    return new Browser(this.context, this.signIns, clientId, headers.origin);
  }

  private introduce(reply: FastifyReply): string {
    const secret = randomBytes(24).toString('hex');
    const attributes = `Path=/; Max-Age=${COOKIE_SECONDS}; HttpOnly; SameSite=Lax`;
    reply.header('set-cookie', `${this.cookieName}=${secret}; ${attributes}`);
    return secret;
  }
}
