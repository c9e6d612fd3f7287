import type { FastifyInstance } from 'fastify';
import { including, TEXT, TEXT_OR_NULL } from '../server/request.schemas.js';
import type { FrontendContext } from './frontend.context.js';
import { checkNewPassword } from './passwords.js';
import { signUpResource } from './resources/attempt.resource.js';

interface SignUpForm {
  email_address: string;
  password: string;
  first_name?: string;
  last_name?: string;
}

const SIGN_UP_FORM = including(
  {
    email_address: { ...TEXT, format: 'email' },
    password: TEXT,
    first_name: TEXT_OR_NULL,
    last_name: TEXT_OR_NULL,
  },
  ['email_address', 'password'],
);

/** One step, since there is no mail to carry a code. */
export function signUpRoutes(app: FastifyInstance, { browsers, users }: FrontendContext): void {
  app.post<{ Body: SignUpForm }>(
    '/v1/client/sign_ups',
    { schema: { body: SIGN_UP_FORM } },
    ({ body }, reply) => {
      const browser = browsers.of(reply);
      browser.requireSignedOut();
      checkNewPassword(body.password);
      const user = users.create({
        email: body.email_address,
        password: body.password,
        firstName: body.first_name || null,
        lastName: body.last_name || null,
      });
      return browser.answer(signUpResource(user, browser.startSession(user.id)));
    },
  );
}
