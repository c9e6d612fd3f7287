import type { FastifyInstance } from 'fastify';
import { ClerkError } from '../clerk.error.js';
import { sessionResource, sessionStatus } from '../resources/session.resource.js';
import { FLAG, only, TEXT, TOKEN_LIFETIME } from '../server/request.schemas.js';
import type { RouteContext } from '../server/route.context.js';
import type { Session } from '../state/records.js';
import { countedPage, listSchema, sorted, type ListQuery } from './list.query.js';

type ById = { Params: { id: string } };
type Filters = { user_id?: string; client_id?: string; status?: string };

const FILTERS = { user_id: TEXT, client_id: TEXT, status: TEXT, paginated: FLAG };

const matches = (session: Session, { user_id, client_id, status }: Filters) =>
  (!user_id || session.userId === user_id) &&
  (!client_id || session.clientId === client_id) &&
  (!status || sessionStatus(session) === status);

export function sessionRoutes(app: FastifyInstance, context: RouteContext): void {
  const { store, sessions, memberships, tokens } = context;

  app.get<{ Querystring: ListQuery & Filters & { paginated?: boolean } }>(
    '/sessions',
    { schema: listSchema(FILTERS) },
    ({ query }) => {
      if (!query.user_id && !query.client_id) {
        throw new ClerkError(422, 'form_param_missing', 'Give user_id or client_id.', 'user_id');
      }
      const matching = store.sessions.all().filter((session) => matches(session, query));
      const list = countedPage(sorted(matching, query.order_by), query, sessionResource);
      return query.paginated ? list : list.data;
    },
  );

  app.post<{ Body: { user_id: string; active_organization_id?: string } }>(
    '/sessions',
    { schema: { body: only({ user_id: TEXT, active_organization_id: TEXT }, ['user_id']) } },
    ({ body: { user_id: userId, active_organization_id: orgId } }) => {
      const member = orgId ? memberships.get({ orgId, userId }) : { userId };
      return sessionResource(sessions.create(member));
    },
  );

  app.get<ById>('/sessions/:id', ({ params }) => sessionResource(store.sessions.get(params.id)));

  app.post<ById>('/sessions/:id/revoke', ({ params }) =>
    sessionResource(sessions.revoke(params.id)),
  );

  app.post<ById & { Body: { expires_in_seconds?: number } }>(
    '/sessions/:id/tokens',
    { schema: { body: only({ expires_in_seconds: TOKEN_LIFETIME }) } },
    async ({ params, body }) => {
      const session = store.sessions.get(params.id);
      const { id: sessionId, userId } = session;
      const status = sessionStatus(session);
      if (status !== 'active') {
        throw new ClerkError(401, 'authentication_invalid', `The session is ${status}.`);
      }
      const jwt = await tokens.mint({
        userId,
        sessionId,
        orgId: sessions.organizationOf(session),
        expiresInSeconds: body.expires_in_seconds,
      });
      return { object: 'token', jwt };
    },
  );
}
