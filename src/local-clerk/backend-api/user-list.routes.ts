import type { FastifyInstance } from 'fastify';
import { invalidParam } from '../clerk.error.js';
import { userResource } from '../resources/user.resource.js';
import { FLAG, only, TEXT, TEXTS } from '../server/request.schemas.js';
import type { RouteContext } from '../server/route.context.js';
import type { User } from '../state/records.js';
import { isAmong, listSchema, mentions, page, passesIdFilter, sorted } from './list.query.js';
import type { ListQuery, SortKeys } from './list.query.js';

interface UserFilters {
  user_id?: string[];
  organization_id?: string[];
  email_address?: string[];
  username?: string[];
  external_id?: string[];
  query?: string;
  banned?: boolean;
  starting_after?: string;
}

const FILTERS: Record<keyof UserFilters, object> = {
  user_id: TEXTS,
  organization_id: TEXTS,
  email_address: TEXTS,
  username: TEXTS,
  external_id: TEXTS,
  query: { type: 'string' },
  banned: FLAG,
  // The SDK sends the cursor to /users/count as well, where it has no effect.
  starting_after: TEXT,
};

export const USER_SORT_KEYS: SortKeys<User> = {
  email_address: (user) => user.email,
  first_name: (user) => user.firstName,
  last_name: (user) => user.lastName,
  username: (user) => user.username,
};

const SORT_KEYS: SortKeys<User> = {
  ...USER_SORT_KEYS,
  updated_at: (user) => user.updatedAt,
  last_sign_in_at: (user) => user.lastSignInAt,
};

export const matchesProfile = (user: User, filters: UserFilters) =>
  passesIdFilter(filters.user_id, () => [user.id]) &&
  isAmong(
    filters.email_address?.map((address) => address.toLowerCase()),
    user.email,
  ) &&
  mentions(filters.query, [user.id, user.email, user.username, user.firstName, user.lastName]);

export function userListRoutes(app: FastifyInstance, { store }: RouteContext): void {
  const matches = (user: User, filters: UserFilters) =>
    matchesProfile(user, filters) &&
    isAmong(filters.username, user.username) &&
    isAmong(filters.external_id, user.externalId) &&
    user.banned === (filters.banned ?? user.banned) &&
    passesIdFilter(filters.organization_id, () =>
      store.memberships.lookUp(user.id).map(({ orgId }) => orgId),
    );

  function afterCursor(users: User[], cursor: string, query: ListQuery): User[] {
    if (!query.order_by.endsWith('created_at') || query.offset > 0) {
      throw invalidParam(
        'starting_after',
        'starting_after needs the order created_at and no offset.',
      );
    }
    const position = users.findIndex(({ id }) => id === cursor);
    if (position < 0) throw invalidParam('starting_after', `No user has the id "${cursor}".`);
    return users.slice(position + 1);
  }

  app.get<{ Querystring: ListQuery & UserFilters }>(
    '/users',
    { schema: listSchema(FILTERS) },
    ({ query }) => {
      const { starting_after: cursor, order_by: orderBy } = query;
      const all = sorted(store.users.all(), orderBy, SORT_KEYS);
      const remaining = cursor ? afterCursor(all, cursor, query) : all;
      const matching = remaining.filter((user) => matches(user, query));
      return page(matching, query).map(userResource);
    },
  );

  app.get<{ Querystring: UserFilters }>(
    '/users/count',
    { schema: { querystring: only(FILTERS) } },
    ({ query }) => ({
      object: 'total_count',
      total_count: store.users.all().filter((user) => matches(user, query)).length,
    }),
  );
}
