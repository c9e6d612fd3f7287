import type { FastifyInstance } from 'fastify';
import { notFound } from '../clerk.error.js';
import { deletedResource } from '../resources/deleted.resource.js';
import { sessionResource } from '../resources/session.resource.js';
import { FLAG, including, TEXT, TEXT_OR_NULL } from '../server/request.schemas.js';
import type { FrontendContext } from './frontend.context.js';
import { checkNewPassword, checkPassword } from './passwords.js';
import { ownUserResource } from './resources/browser-session.resource.js';

interface PasswordForm {
  current_password: string;
  new_password: string;
  sign_out_of_other_sessions?: boolean;
}

const PASSWORD_FORM = including(
  { current_password: TEXT, new_password: TEXT, sign_out_of_other_sessions: FLAG },
  ['current_password', 'new_password'],
);

/** What "Manage account" in `<UserButton>` needs. */
export function accountRoutes(app: FastifyInstance, context: FrontendContext): void {
  const { browsers, store, users, sessions } = context;

  app.get('/v1/me', (_request, reply) => {
    const browser = browsers.of(reply);
    return browser.answer(ownUserResource(browser.requireUser(), store));
  });

  app.patch<{ Body: { first_name?: string; last_name?: string } }>(
    '/v1/me',
    { schema: { body: including({ first_name: TEXT_OR_NULL, last_name: TEXT_OR_NULL }) } },
    ({ body: { first_name: firstName, last_name: lastName } }, reply) => {
      const browser = browsers.of(reply);
      const user = users.update(browser.requireUser().id, { firstName, lastName });
      return browser.answer(ownUserResource(user, store));
    },
  );

  app.delete('/v1/me', (_request, reply) => {
    const browser = browsers.of(reply);
    const { id } = browser.requireUser();
    users.delete(id);
    return browser.answer(deletedResource('user', id));
  });

  app.post<{ Body: PasswordForm }>(
    '/v1/me/change_password',
    { schema: { body: PASSWORD_FORM } },
    ({ body }, reply) => {
      const browser = browsers.of(reply);
      const { id: sessionId, userId } = browser.requireSession();
      checkPassword(store.users.get(userId), body.current_password, 'current_password');
      checkNewPassword(body.new_password, 'new_password');
      const user = users.update(userId, { password: body.new_password });
      const others = sessions.activeFor(userId).filter(({ id }) => id !== sessionId);
      if (body.sign_out_of_other_sessions) others.forEach(({ id }) => sessions.revoke(id));
      return browser.answer(ownUserResource(user, store));
    },
  );

  app.get('/v1/me/sessions/active', (_request, reply) =>
    sessions.activeFor(browsers.of(reply).requireUser().id).map(sessionResource),
  );

  app.post<{ Params: { id: string } }>('/v1/me/sessions/:id/revoke', ({ params }, reply) => {
    const browser = browsers.of(reply);
    const own = sessions.activeFor(browser.requireUser().id).find(({ id }) => id === params.id);
    if (!own) throw notFound('You have no such session.');
    return browser.answer(sessionResource(sessions.revoke(own.id)));
  });
}
