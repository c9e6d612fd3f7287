import type { RecordStore } from '../state/record.store.js';
import type { Announce } from './base.model.js';
import { Memberships } from './memberships.model.js';
import { Organizations } from './organizations.model.js';
import { Sessions } from './sessions.model.js';
import { Subscriptions } from './subscriptions.model.js';
import { Users } from './users.model.js';

/** Every change goes through one of these, whether it comes from a test or over HTTP. */
export interface Models {
  readonly users: Users;
  readonly organizations: Organizations;
  readonly memberships: Memberships;
  readonly sessions: Sessions;
  readonly subscriptions: Subscriptions;
}

export function createModels(store: RecordStore, announce: Announce): Models {
  const sessions = new Sessions(store, announce);
  const memberships = new Memberships(store, announce);
  return {
    users: new Users(store, announce, sessions),
    organizations: new Organizations(store, announce, memberships),
    memberships,
    sessions,
    subscriptions: new Subscriptions(store, announce),
  };
}
