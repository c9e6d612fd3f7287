import type { FastifyInstance } from 'fastify';
import { notFound } from '../clerk.error.js';
import { subscriptionResource } from '../resources/subscription.resource.js';
import type { RouteContext } from '../server/route.context.js';

export function billingRoutes(app: FastifyInstance, { store, instance }: RouteContext): void {
  for (const payers of ['users', 'organizations'] as const) {
    app.get<{ Params: { id: string } }>(`/${payers}/:id/billing/subscription`, ({ params }) => {
      const [subscription] = store.subscriptions.lookUp(store[payers].get(params.id).id);
      if (!subscription) throw notFound(`"${params.id}" has no subscription.`);
      return subscriptionResource(subscription, instance.instanceId);
    });
  }
}
