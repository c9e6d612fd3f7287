import type { FastifyInstance } from 'fastify';
import type { Member } from '../model/memberships.model.js';
import { membershipResource } from '../resources/organization.resource.js';
import { only, TEXT, TEXTS } from '../server/request.schemas.js';
import type { RouteContext } from '../server/route.context.js';
import type { Membership } from '../state/records.js';
import { countedPage, isAmong, listSchema, sorted } from './list.query.js';
import type { ListQuery, SortKeys } from './list.query.js';
import { matchesProfile, USER_SORT_KEYS } from './user-list.routes.js';

type InOrganization = { Params: { orgId: string } };
type Filters = { user_id?: string[]; email_address?: string[]; role?: string[]; query?: string };

const FILTERS = { user_id: TEXTS, email_address: TEXTS, role: TEXTS, query: { type: 'string' } };

export function membershipRoutes(app: FastifyInstance, { store, memberships }: RouteContext): void {
  const resource = (membership: Membership) => membershipResource(membership, store);
  const userOf = ({ userId }: Membership) => store.users.get(userId);
  const sortKeys: SortKeys<Membership> = Object.fromEntries(
    Object.entries(USER_SORT_KEYS).map(([name, keyOf]) => [
      name,
      (membership: Membership) => keyOf(userOf(membership)),
    ]),
  );
  const list = (query: ListQuery, keep: (membership: Membership) => boolean) =>
    countedPage(
      sorted(store.memberships.all().filter(keep), query.order_by, sortKeys),
      query,
      resource,
    );

  app.get<{ Querystring: ListQuery }>(
    '/organization_memberships',
    { schema: listSchema() },
    ({ query }) => list(query, () => true),
  );

  app.get<{ Params: { id: string }; Querystring: ListQuery }>(
    '/users/:id/organization_memberships',
    { schema: listSchema() },
    ({ params, query }) => {
      const { id } = store.users.get(params.id);
      return list(query, ({ userId }) => userId === id);
    },
  );

  app.get<InOrganization & { Querystring: ListQuery & Filters }>(
    '/organizations/:orgId/memberships',
    { schema: listSchema(FILTERS) },
    ({ params, query }) => {
      const { id } = store.organizations.get(params.orgId);
      return list(
        query,
        (each) =>
          each.orgId === id &&
          isAmong(query.role, each.role) &&
          matchesProfile(userOf(each), query),
      );
    },
  );

  app.post<InOrganization & { Body: { user_id: string; role: string } }>(
    '/organizations/:orgId/memberships',
    { schema: { body: only({ user_id: TEXT, role: TEXT }, ['user_id', 'role']) } },
    ({ params, body }) =>
      resource(memberships.create({ orgId: params.orgId, userId: body.user_id, role: body.role })),
  );

  app.patch<{ Params: Member; Body: { role: string } }>(
    '/organizations/:orgId/memberships/:userId',
    { schema: { body: only({ role: TEXT }, ['role']) } },
    ({ params, body }) => resource(memberships.update({ ...params, role: body.role })),
  );

  app.delete<{ Params: Member }>('/organizations/:orgId/memberships/:userId', ({ params }) =>
    resource(memberships.delete(params)),
  );
}
