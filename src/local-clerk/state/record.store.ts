import type { OAuthClient, OAuthToken } from './oauth.records.js';
import { RecordTable } from './record.table.js';
import type { Membership, Organization, Session, Subscription, User } from './records.js';
import { StateFile } from './state.file.js';

/** Changes within this time share one write, which keeps a bulk import cheap. */
const SAVE_DELAY_MS = 100;

type Row = { readonly id: string };

export const USER_IDENTIFIERS = ['email', 'username', 'externalId'] as const;

export const identifierKey = (field: (typeof USER_IDENTIFIERS)[number], value: string) =>
  `${field}:${value}`;

export const memberKey = (orgId: string, userId: string) => `${orgId} ${userId}`;

const identifierKeys = (user: User) =>
  USER_IDENTIFIERS.flatMap((field) => (user[field] ? [identifierKey(field, user[field])] : []));

/** All of an instance's data: held in memory, and saved when there is a state directory. */
export class RecordStore {
  private readonly tables = new Map<string, Pick<RecordTable<Row>, 'all' | 'put'>>();
  private readonly file: StateFile<Record<string, Row[]>>;
  private saveTimer?: NodeJS.Timeout;
  private unsaved = false;
  private savesOnChange = false;

  readonly users = this.table<User>('user', identifierKeys);
  readonly organizations = this.table<Organization>('organization', ({ slug }) => [slug]);
  readonly memberships = this.table<Membership>('membership', ({ orgId, userId }) => [
    orgId,
    userId,
    memberKey(orgId, userId),
  ]);
  readonly sessions = this.table<Session>('session', ({ userId, clientId }) => [userId, clientId]);
  readonly subscriptions = this.table<Subscription>('subscription', ({ ownerId }) => [ownerId]);
  readonly oauthClients = this.table<OAuthClient>('OAuth client');
  readonly oauthTokens = this.table<OAuthToken>('OAuth token', ({ grant }) => [grant.grantId]);
  /** The names of the seeds that have run. */
  readonly seeds = this.table<Row>('seed');

  constructor(stateDir?: string) {
    this.file = new StateFile(stateDir, 'data.json');
    const saved = this.file.read();
    for (const [noun, table] of this.tables) saved?.[noun]?.forEach((row) => table.put(row));
    this.savesOnChange = stateDir !== undefined;
  }

  /** By handle or email address. */
  userKnownAs(name: string): User | undefined {
    const keys = [identifierKey('username', name), identifierKey('email', name.toLowerCase())];
    return keys.flatMap((key) => this.users.lookUp(key))[0];
  }

  save(): void {
    clearTimeout(this.saveTimer);
    this.saveTimer = undefined;
    if (!this.unsaved) return;
    this.file.write(Object.fromEntries([...this.tables].map(([noun, rows]) => [noun, rows.all()])));
    this.unsaved = false;
  }

  private table<T extends Row>(noun: string, keysOf?: (row: T) => string[]): RecordTable<T> {
    const table = new RecordTable(noun, () => this.saveSoon(), keysOf);
    this.tables.set(noun, table);
    return table;
  }

  private saveSoon(): void {
    if (!this.savesOnChange) return;
    this.unsaved = true;
    this.saveTimer ??= setTimeout(() => {
      try {
        this.save();
      } catch (error) {
        process.emitWarning(`The local Clerk could not save its data: ${String(error)}`);
      }
    }, SAVE_DELAY_MS);
  }
}
