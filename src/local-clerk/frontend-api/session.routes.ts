import type { FastifyInstance } from 'fastify';
import { including, TEXT_OR_NULL } from '../server/request.schemas.js';
import type { FrontendContext } from './frontend.context.js';
import { requireMembership } from './member.access.js';

type ById = { Params: { id: string } };

export function sessionRoutes(app: FastifyInstance, context: FrontendContext): void {
  const { browsers, sessions } = context;

  /** A blank id asks for the personal workspace. */
  const workspace = (userId: string, orgId: string) =>
    orgId ? requireMembership(context, { orgId, userId }).orgId : undefined;

  app.get('/v1/client', async (_request, reply) => ({
    response: await browsers.of(reply).resource(),
    client: null,
  }));

  app.delete('/v1/client/sessions', async (_request, reply) => {
    const browser = browsers.of(reply);
    if (browser.session) sessions.remove(browser.session.id);
    return browser.answer(await browser.resource());
  });

  app.post<ById & { Body: { active_organization_id?: string } }>(
    '/v1/client/sessions/:id/touch',
    { schema: { body: including({ active_organization_id: TEXT_OR_NULL }) } },
    async ({ params, body: { active_organization_id: orgId } }, reply) => {
      const browser = browsers.of(reply);
      const { id, userId } = browser.requireSession(params.id);
      if (orgId !== undefined) sessions.activate(id, workspace(userId, orgId));
      return browser.answer(await browser.describe(browser.requireSession()));
    },
  );

  app.post<ById & { Body: { organization_id?: string } }>(
    '/v1/client/sessions/:id/tokens',
    { schema: { body: including({ organization_id: TEXT_OR_NULL }) } },
    async ({ params, body: { organization_id: asked } }, reply) => {
      const browser = browsers.of(reply);
      const session = browser.requireSession(params.id);
      const orgId =
        asked === undefined ? sessions.organizationOf(session) : workspace(session.userId, asked);
      return { object: 'token', jwt: await browser.token(session, orgId) };
    },
  );
}
