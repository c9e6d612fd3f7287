import type { FastifyInstance } from 'fastify';
import { deletedResource } from '../resources/deleted.resource.js';
import { including, TEXT } from '../server/request.schemas.js';
import type { FrontendContext } from './frontend.context.js';
import { EMPTY_PAGE, PAGED, pageOf, type Paged } from './list.page.js';
import { keepAnAdmin, requireAdmin, requireMembership } from './member.access.js';
import { publicMembership, publicOrganization } from './resources/public-organization.resource.js';

type ById = { Params: { orgId: string } };
type Named = { Body: { name: string } };

const NAMED = { schema: { body: including({ name: TEXT }, ['name']) } };

/** What `<OrganizationSwitcher>` needs. */
export function organizationRoutes(app: FastifyInstance, context: FrontendContext): void {
  const { browsers, store, organizations, memberships } = context;

  app.get<Paged>('/v1/me/organization_memberships', PAGED, ({ query }, reply) => {
    const browser = browsers.of(reply);
    const own = store.memberships.lookUp(browser.requireUser().id);
    const resources = own.map((membership) => publicMembership(membership, store));
    return browser.answer(pageOf(resources, query));
  });

  app.delete<ById>('/v1/me/organization_memberships/:orgId', ({ params: { orgId } }, reply) => {
    const browser = browsers.of(reply);
    const membership = requireMembership(context, { orgId, userId: browser.requireUser().id });
    keepAnAdmin(context, membership);
    return browser.answer(publicMembership(memberships.delete(membership), store));
  });

  for (const offers of ['invitations', 'suggestions']) {
    app.get(`/v1/me/organization_${offers}`, (_request, reply) =>
      browsers.of(reply).answer(EMPTY_PAGE),
    );
  }

  app.post<Named>('/v1/organizations', NAMED, ({ body: { name } }, reply) => {
    const browser = browsers.of(reply);
    const { id } = organizations.create({ name, createdBy: browser.requireUser().id });
    return browser.answer(publicOrganization(id, store));
  });

  app.get<ById>('/v1/organizations/:orgId', ({ params: { orgId } }, reply) => {
    const browser = browsers.of(reply);
    requireMembership(context, { orgId, userId: browser.requireUser().id });
    return browser.answer(publicOrganization(orgId, store));
  });

  app.patch<ById & Named>('/v1/organizations/:orgId', NAMED, ({ params, body }, reply) => {
    const browser = browsers.of(reply);
    requireAdmin(context, { orgId: params.orgId, userId: browser.requireUser().id });
    organizations.update(params.orgId, { name: body.name });
    return browser.answer(publicOrganization(params.orgId, store));
  });

  app.delete<ById>('/v1/organizations/:orgId', ({ params: { orgId } }, reply) => {
    const browser = browsers.of(reply);
    requireAdmin(context, { orgId, userId: browser.requireUser().id });
    organizations.delete(orgId);
    return browser.answer(deletedResource('organization', orgId));
  });
}
