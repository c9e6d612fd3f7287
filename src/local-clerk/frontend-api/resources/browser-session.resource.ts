import { sessionResource } from '../../resources/session.resource.js';
import { userResource } from '../../resources/user.resource.js';
import type { RecordStore } from '../../state/record.store.js';
import type { Session, User } from '../../state/records.js';
import { JUST_VERIFIED } from '../../tokens/session.tokens.js';
import { userAvatar } from './avatar.resource.js';
import { publicMembership } from './public-organization.resource.js';

/** A user as their own browser may see them. */
export function ownUserResource(user: User, store: RecordStore) {
  const { private_metadata, ...visible } = userResource(user);
  const memberships = store.memberships.lookUp(user.id);
  return {
    ...visible,
    ...userAvatar(user),
    organization_memberships: memberships.map((each) => publicMembership(each, store)),
  };
}

export function browserSessionResource(session: Session, jwt: string, store: RecordStore) {
  const user = store.users.get(session.userId);
  return {
    ...sessionResource(session),
    user: ownUserResource(user, store),
    public_user_data: {
      first_name: user.firstName,
      last_name: user.lastName,
      identifier: user.email ?? user.username,
      ...userAvatar(user),
    },
    last_active_token: { object: 'token', jwt },
    factor_verification_age: JUST_VERIFIED,
    tasks: null,
  };
}
