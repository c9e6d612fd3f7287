import type { LRUCache } from 'lru-cache';
import { ClerkError } from '../clerk.error.js';
import { sessionStatus } from '../resources/session.resource.js';
import type { RouteContext } from '../server/route.context.js';
import type { Session, User } from '../state/records.js';
import { signInResource, type SignIn } from './resources/attempt.resource.js';
import { browserSessionResource } from './resources/browser-session.resource.js';

const ACTIVITY = { ipAddress: '127.0.0.1', city: 'localhost' };

/** One browser during one request: what Clerk calls a client. It has one session at most. */
export class Browser {
  constructor(
    private readonly context: RouteContext,
    private readonly signIns: LRUCache<string, SignIn>,
    private readonly clientId: string,
    private readonly origin?: string,
  ) {}

  get session(): Session | undefined {
    const sessions = this.context.store.sessions.lookUp(this.clientId);
    return sessions.find((session) => sessionStatus(session) === 'active');
  }

  /** With an id, the session must also be that one. */
  requireSession(id?: string): Session {
    const { session } = this;
    if (session && (id === undefined || id === session.id)) return session;
    throw new ClerkError(401, 'signed_out', 'You are signed out.');
  }

  requireUser(): User {
    return this.context.store.users.get(this.requireSession().userId);
  }

  requireSignedOut(): void {
    if (this.session) throw new ClerkError(400, 'session_exists', 'You are already signed in.');
  }

  get signIn(): SignIn | undefined {
    return this.signIns.get(this.clientId);
  }

  set signIn(attempt: SignIn | undefined) {
    this.signIns.set(this.clientId, attempt);
  }

  /** Someone who has signed in before carries on in the organisation that they used last. */
  startSession(userId: string): Session {
    const { store, sessions } = this.context;
    const earlier = store.sessions.lookUp(userId).sort((a, b) => b.updatedAt - a.updatedAt)[0];
    const orgId = earlier ? sessions.organizationOf(earlier) : this.firstOrganization(userId);
    this.signIn = undefined;
    return sessions.create({ userId, orgId, clientId: this.clientId, activity: ACTIVITY });
  }

  token(session: Session, orgId: string | undefined, azp = this.origin): Promise<string> {
    return this.context.tokens.mint({ userId: session.userId, sessionId: session.id, orgId, azp });
  }

  async describe(session: Session) {
    const orgId = this.context.sessions.organizationOf(session);
    const jwt = await this.token(session, orgId);
    return browserSessionResource({ ...session, orgId }, jwt, this.context.store);
  }

  async resource() {
    const { session, signIn } = this;
    return {
      object: 'client',
      id: this.clientId,
      sessions: session ? [await this.describe(session)] : [],
      sign_in: signIn ? signInResource(signIn) : null,
      sign_up: null,
      last_active_session_id: session?.id ?? null,
      cookie_expires_at: null,
      created_at: session?.createdAt ?? Date.now(),
      updated_at: session?.updatedAt ?? Date.now(),
    };
  }

  /** Most replies bring the browser's whole state along. */
  async answer<Response>(response: Response) {
    return { response, client: await this.resource() };
  }

  private firstOrganization(userId: string): string | undefined {
    return this.context.store.memberships.lookUp(userId)[0]?.orgId;
  }
}
