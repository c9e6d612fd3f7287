import type { FastifyInstance } from 'fastify';
import { deletedResource } from '../resources/deleted.resource.js';
import { organizationResource } from '../resources/organization.resource.js';
import { FLAG, only, TEXT, TEXTS } from '../server/request.schemas.js';
import type { RouteContext } from '../server/route.context.js';
import type { Organization } from '../state/records.js';
import { countedPage, listSchema, mentions, passesIdFilter, sorted } from './list.query.js';
import type { ListQuery } from './list.query.js';
import { applyMetadata, METADATA_PARAMS, type MetadataParams } from './metadata.params.js';

type ById = { Params: { id: string } };
type Names = { name?: string; slug?: string };
type Counting = { include_members_count?: boolean };
type Filters = { query?: string; user_id?: string[]; organization_id?: string[] };

const NAMES = { name: TEXT, slug: { type: 'string', pattern: '^[a-z0-9-]+$' } };
const COUNTING = { include_members_count: FLAG };
const FILTERS = { query: { type: 'string' }, user_id: TEXTS, organization_id: TEXTS };

export function organizationRoutes(app: FastifyInstance, context: RouteContext): void {
  const { store, organizations } = context;
  const memberIds = ({ id }: Organization) =>
    store.memberships.lookUp(id).map(({ userId }) => userId);
  const counted = (organization: Organization, query: Counting) => ({
    ...organizationResource(organization),
    members_count: query.include_members_count ? memberIds(organization).length : undefined,
  });
  const matches = (organization: Organization, filters: Filters) =>
    mentions(filters.query, [organization.id, organization.name, organization.slug]) &&
    passesIdFilter(filters.organization_id, () => [organization.id]) &&
    passesIdFilter(filters.user_id, () => memberIds(organization));

  app.get<{ Querystring: ListQuery & Counting & Filters }>(
    '/organizations',
    { schema: listSchema({ ...COUNTING, ...FILTERS }) },
    ({ query }) => {
      const matching = store.organizations.all().filter((each) => matches(each, query));
      const rows = sorted(matching, query.order_by, {
        name: ({ name }) => name,
        members_count: (each) => memberIds(each).length,
      });
      return countedPage(rows, query, (each) => counted(each, query));
    },
  );

  app.post<{ Body: Names & MetadataParams & { created_by?: string } }>(
    '/organizations',
    { schema: { body: only({ ...NAMES, ...METADATA_PARAMS, created_by: TEXT }, ['name']) } },
    ({ body }) =>
      organizationResource(
        organizations.create({
          name: body.name,
          slug: body.slug,
          createdBy: body.created_by,
          publicMetadata: body.public_metadata,
          privateMetadata: body.private_metadata,
        }),
      ),
  );

  app.get<ById & { Querystring: Counting }>(
    '/organizations/:id',
    { schema: { querystring: only(COUNTING) } },
    ({ params, query }) => {
      const [bySlug] = store.organizations.lookUp(params.id);
      return counted(bySlug ?? store.organizations.get(params.id), query);
    },
  );

  app.patch<ById & { Body: Names }>(
    '/organizations/:id',
    { schema: { body: only(NAMES) } },
    ({ params, body }) => organizationResource(organizations.update(params.id, body)),
  );

  app.route<ById & { Body: MetadataParams }>({
    method: ['PATCH', 'PUT'],
    url: '/organizations/:id/metadata',
    schema: { body: only(METADATA_PARAMS) },
    handler: ({ method, params, body }) => {
      const { id, publicMetadata, privateMetadata } = store.organizations.get(params.id);
      return organizationResource(
        organizations.update(id, {
          publicMetadata: applyMetadata(method, publicMetadata, body.public_metadata),
          privateMetadata: applyMetadata(method, privateMetadata, body.private_metadata),
        }),
      );
    },
  });

  app.delete<ById>('/organizations/:id', ({ params }) => {
    organizations.delete(params.id);
    return deletedResource('organization', params.id);
  });
}
