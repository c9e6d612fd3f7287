import type { FastifyPluginCallback } from 'fastify';
import { notFound } from '../clerk.error.js';
import { only, TEXT, TOKEN_LIFETIME } from '../server/request.schemas.js';
import type { RouteContext } from '../server/route.context.js';
import { requireSecretKey } from '../server/secret-key.hook.js';
import type { RecordStore } from '../state/record.store.js';
import type { Organization, User } from '../state/records.js';

const MAX_CHOICES = 20;

function listed(choices: string[]): string {
  const shown = choices.slice(0, MAX_CHOICES).join(', ') || 'none';
  return choices.length > MAX_CHOICES ? `${shown} and ${choices.length - MAX_CHOICES} more` : shown;
}

function chooseUser(store: RecordStore, name: string): User {
  const user = store.users.find(name) ?? store.userKnownAs(name);
  if (user) return user;
  const choices = store.users.all().map(({ id, username, email }) => username ?? email ?? id);
  throw notFound(`There is no user "${name}". Choices: ${listed(choices)}.`);
}

function chooseOrganization(store: RecordStore, user: User, name: string): Organization {
  const own = store.memberships.lookUp(user.id).map(({ orgId }) => store.organizations.get(orgId));
  const organization = own.find(({ id, slug }) => name === id || name === slug);
  if (organization) return organization;
  const choices = listed(own.map(({ slug }) => slug));
  throw notFound(`${user.username ?? user.id} is not a member of "${name}". Choices: ${choices}.`);
}

/** Routes that Clerk does not have. */
export const localApi: FastifyPluginCallback<RouteContext> = (app, context, done) => {
  const { store, tokens, instance } = context;
  app.addHook('onRequest', requireSecretKey(instance.secretKey));

  app.post<{ Body: { user: string; org?: string; expiresInSeconds?: number } }>(
    '/tokens',
    {
      schema: { body: only({ user: TEXT, org: TEXT, expiresInSeconds: TOKEN_LIFETIME }, ['user']) },
    },
    async ({ body: { org, expiresInSeconds, ...body } }) => {
      const user = chooseUser(store, body.user);
      const orgId = org && chooseOrganization(store, user, org).id;
      return { jwt: await tokens.mint({ userId: user.id, orgId, expiresInSeconds }) };
    },
  );
  done();
};
