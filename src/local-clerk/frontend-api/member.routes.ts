import type { FastifyInstance, FastifyReply } from 'fastify';
import { invalidParam } from '../clerk.error.js';
import { ADMIN_ROLE, type Member } from '../model/memberships.model.js';
import { including, TEXTS } from '../server/request.schemas.js';
import type { FrontendContext } from './frontend.context.js';
import { EMPTY_PAGE, PAGED, pageOf, type Paged } from './list.page.js';
import { keepAnAdmin, requireAdmin, requireMembership } from './member.access.js';
import {
  acceptedInvitation,
  publicMembership,
  ROLES,
} from './resources/public-organization.resource.js';

type ByOrg = { Params: { orgId: string } };
type ByMember = { Params: Member };

const ORG = '/v1/organizations/:orgId';
const ROLE = { enum: ROLES.map(({ key }) => key) };

/** The members page of an organisation's profile. */
export function memberRoutes(app: FastifyInstance, context: FrontendContext): void {
  const { browsers, store, memberships } = context;

  function enter(reply: FastifyReply, orgId: string, check: typeof requireAdmin) {
    const browser = browsers.of(reply);
    check(context, { orgId, userId: browser.requireUser().id });
    return browser;
  }

  app.get<ByOrg & Paged>(`${ORG}/roles`, PAGED, ({ params, query }, reply) =>
    enter(reply, params.orgId, requireMembership).answer(pageOf(ROLES, query)),
  );

  app.get<ByOrg & Paged>(`${ORG}/memberships`, PAGED, ({ params, query }, reply) => {
    const browser = enter(reply, params.orgId, requireMembership);
    const sought = query.query?.toLowerCase() ?? '';
    const found = store.memberships
      .lookUp(params.orgId)
      .map((membership) => publicMembership(membership, store))
      .filter(({ public_user_data: { first_name, last_name, identifier } }) =>
        [first_name, last_name, identifier].join(' ').toLowerCase().includes(sought),
      );
    return browser.answer(pageOf(found, query));
  });

  app.patch<ByMember & { Body: { role: string } }>(
    `${ORG}/memberships/:userId`,
    { schema: { body: including({ role: ROLE }, ['role']) } },
    ({ params, body: { role } }, reply) => {
      const browser = enter(reply, params.orgId, requireAdmin);
      if (role !== ADMIN_ROLE) keepAnAdmin(context, params);
      return browser.answer(publicMembership(memberships.update({ ...params, role }), store));
    },
  );

  app.delete<ByMember>(`${ORG}/memberships/:userId`, ({ params }, reply) => {
    const browser = enter(reply, params.orgId, requireAdmin);
    keepAnAdmin(context, params);
    return browser.answer(publicMembership(memberships.delete(params), store));
  });

  app.get<ByOrg>(`${ORG}/invitations`, ({ params }, reply) =>
    enter(reply, params.orgId, requireAdmin).answer(EMPTY_PAGE),
  );

  // No mail goes out, so an invitation is accepted at once, and needs an account to accept it.
  app.post<ByOrg & { Body: { email_address: string[]; role: string } }>(
    `${ORG}/invitations/bulk`,
    {
      schema: { body: including({ email_address: TEXTS, role: ROLE }, ['email_address', 'role']) },
    },
    ({ params: { orgId }, body }, reply) => {
      const browser = enter(reply, orgId, requireAdmin);
      const joining = body.email_address.map((address) => {
        const user = store.userKnownAs(address);
        if (user) return { orgId, userId: user.id, role: body.role };
        throw invalidParam('email_address', `Sign ${address} up first: no mail is sent from here.`);
      });
      const joined = joining.map(
        (member) => memberships.find(member) ?? memberships.create(member),
      );
      return browser.answer(joined.map((membership) => acceptedInvitation(membership, store)));
    },
  );
}
