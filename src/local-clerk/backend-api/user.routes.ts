import type { FastifyInstance } from 'fastify';
import { ClerkError } from '../clerk.error.js';
import { matchesDigest } from '../model/password.digest.js';
import { deletedResource } from '../resources/deleted.resource.js';
import { userResource } from '../resources/user.resource.js';
import { FLAG, METADATA, only, TEXT, TEXT_OR_NULL } from '../server/request.schemas.js';
import type { RouteContext } from '../server/route.context.js';
import type { Metadata } from '../state/records.js';
import { applyMetadata, METADATA_PARAMS, type MetadataParams } from './metadata.params.js';

type ById = { Params: { id: string } };
type UserMetadataParams = MetadataParams & { unsafe_metadata?: Metadata };
type ProfileParams = Partial<
  Record<'first_name' | 'last_name' | 'username' | 'external_id' | 'password', string | null>
>;

const USER_METADATA = { ...METADATA_PARAMS, unsafe_metadata: METADATA };
const ONE_ADDRESS = { type: 'array', maxItems: 1, items: { type: 'string', format: 'email' } };
const PROFILE = {
  first_name: TEXT_OR_NULL,
  last_name: TEXT_OR_NULL,
  username: TEXT_OR_NULL,
  external_id: TEXT_OR_NULL,
  password: TEXT_OR_NULL,
  // There are no password rules to skip.
  skip_password_checks: FLAG,
  skip_password_requirement: FLAG,
};

const profileChanges = (body: ProfileParams) => ({
  firstName: body.first_name,
  lastName: body.last_name,
  username: body.username,
  externalId: body.external_id,
  password: body.password,
});

export function userRoutes(app: FastifyInstance, { store, users }: RouteContext): void {
  app.post<{ Body: ProfileParams & UserMetadataParams & { email_address?: string[] } }>(
    '/users',
    { schema: { body: only({ ...PROFILE, ...USER_METADATA, email_address: ONE_ADDRESS }) } },
    ({ body }) =>
      userResource(
        users.create({
          ...profileChanges(body),
          email: body.email_address?.[0] ?? null,
          publicMetadata: body.public_metadata,
          privateMetadata: body.private_metadata,
          unsafeMetadata: body.unsafe_metadata,
        }),
      ),
  );

  app.get<ById>('/users/:id', ({ params }) => userResource(store.users.get(params.id)));

  app.patch<ById & { Body: ProfileParams }>(
    '/users/:id',
    { schema: { body: only(PROFILE) } },
    ({ params, body }) => userResource(users.update(params.id, profileChanges(body))),
  );

  app.route<ById & { Body: UserMetadataParams }>({
    method: ['PATCH', 'PUT'],
    url: '/users/:id/metadata',
    schema: { body: only(USER_METADATA) },
    handler: ({ method, params, body }) => {
      const user = store.users.get(params.id);
      return userResource(
        users.update(user.id, {
          publicMetadata: applyMetadata(method, user.publicMetadata, body.public_metadata),
          privateMetadata: applyMetadata(method, user.privateMetadata, body.private_metadata),
          unsafeMetadata: applyMetadata(method, user.unsafeMetadata, body.unsafe_metadata),
        }),
      );
    },
  });

  app.post<ById>('/users/:id/ban', ({ params }) => userResource(users.ban(params.id)));

  app.post<ById>('/users/:id/unban', ({ params }) => userResource(users.unban(params.id)));

  app.post<ById & { Body: { password: string } }>(
    '/users/:id/verify_password',
    { schema: { body: only({ password: TEXT }, ['password']) } },
    ({ params, body }) => {
      if (!matchesDigest(body.password, store.users.get(params.id).passwordDigest)) {
        throw new ClerkError(422, 'incorrect_password', 'The password is wrong.', 'password');
      }
      return { verified: true };
    },
  );

  app.delete<ById>('/users/:id', ({ params }) => {
    users.delete(params.id);
    return deletedResource('user', params.id);
  });
}
