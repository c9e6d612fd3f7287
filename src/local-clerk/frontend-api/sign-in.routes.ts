import type { FastifyInstance } from 'fastify';
import { ClerkError, notFound } from '../clerk.error.js';
import { including, TEXT, TEXT_OR_NULL } from '../server/request.schemas.js';
import { newId } from '../state/records.js';
import type { Browser } from './browser.js';
import type { FrontendContext } from './frontend.context.js';
import { checkPassword } from './passwords.js';
import { signInResource, type SignIn } from './resources/attempt.resource.js';

export function signInRoutes(app: FastifyInstance, { browsers, store }: FrontendContext): void {
  function finish(browser: Browser, signIn: SignIn, password: string) {
    checkPassword(store.users.get(signIn.userId), password);
    return browser.answer(signInResource(signIn, browser.startSession(signIn.userId)));
  }

  app.post<{ Body: { identifier: string; password?: string } }>(
    '/v1/client/sign_ins',
    { schema: { body: including({ identifier: TEXT, password: TEXT_OR_NULL }, ['identifier']) } },
    ({ body: { identifier, password } }, reply) => {
      const browser = browsers.of(reply);
      browser.requireSignedOut();
      const user = store.userKnownAs(identifier.trim());
      if (!user) {
        const message = 'No account has this address.';
        throw new ClerkError(422, 'form_identifier_not_found', message, 'identifier');
      }
      const signIn = { id: newId('sia'), identifier, userId: user.id };
      browser.signIn = signIn;
      return password ? finish(browser, signIn, password) : browser.answer(signInResource(signIn));
    },
  );

  app.post<{ Params: { id: string }; Body: { password: string } }>(
    '/v1/client/sign_ins/:id/attempt_first_factor',
    { schema: { body: including({ password: TEXT }, ['password']) } },
    ({ params, body }, reply) => {
      const browser = browsers.of(reply);
      const { signIn } = browser;
      if (signIn?.id !== params.id) throw notFound('This sign-in is over. Start again.');
      return finish(browser, signIn, body.password);
    },
  );
}
