import { invalidParam } from '../clerk.error.js';
import {
  subscriptionItemPayload,
  subscriptionPayload,
  subscriptionStatus,
} from '../resources/subscription.resource.js';
import { newId, nowAfter, revise, stamp } from '../state/records.js';
import type { Subscription, SubscriptionStatus } from '../state/records.js';
import { Model } from './base.model.js';

const PERIOD_MS = 30 * 24 * 60 * 60 * 1000;

export interface SubscriptionTerms {
  /** Who pays: give this or `userId`. */
  orgId?: string;
  userId?: string;
  /** The plan's slug. */
  plan: string;
  status?: SubscriptionStatus;
  /** A date or milliseconds; 30 days from the start of the plan unless given. */
  periodEnd?: Date | number | null;
}

const eventName = (status: SubscriptionStatus) => (status === 'past_due' ? 'pastDue' : status);

function subscriptionEvent(previous: Subscription | undefined, next: Subscription): string {
  if (!previous) return 'created';
  const status = subscriptionStatus(next);
  const hasOwnEvent = status === 'active' || status === 'past_due';
  return hasOwnEvent && status !== subscriptionStatus(previous) ? eventName(status) : 'updated';
}

/** A payer has one subscription with one current item. Changing plan ends it and starts another. */
export class Subscriptions extends Model {
  set(terms: SubscriptionTerms): Subscription {
    const { plan, status = 'active' } = terms;
    const payer = this.payer(terms);
    const [previous] = this.store.subscriptions.lookUp(payer.ownerId);
    const kept = previous?.item.plan === plan ? previous.item : undefined;
    const at = nowAfter(previous?.updatedAt ?? 0);
    const { periodEnd = kept ? kept.periodEnd : at + PERIOD_MS } = terms;

    const item = {
      ...(kept ?? stamp(newId('csub_item'), at)),
      plan,
      status,
      periodEnd: periodEnd === null ? null : Number(periodEnd),
      updatedAt: at,
    };
    const stamped = previous ?? stamp(newId('csub'), at);
    const next = this.store.subscriptions.put({ ...stamped, ...payer, item, updatedAt: at });

    if (previous && !kept && previous.item.status !== 'ended') {
      this.announceItem('ended', { ...next, item: revise(previous.item, { status: 'ended' }) });
    }
    const event = `subscription.${subscriptionEvent(previous, next)}`;
    this.announce(event, subscriptionPayload(next, this.store), at);
    this.announceItem(kept?.status === status ? 'updated' : eventName(status), next);
    return next;
  }

  /** The plan whose features an organisation or user has now. */
  currentPlan(ownerId: string): string | undefined {
    const item = this.store.subscriptions.lookUp(ownerId)[0]?.item;
    const runsOn = item?.status === 'canceled' && (item.periodEnd ?? 0) > Date.now();
    return item?.status === 'active' || runsOn ? item.plan : undefined;
  }

  private payer({ orgId, userId }: SubscriptionTerms): Pick<Subscription, 'payerType' | 'ownerId'> {
    if (orgId && !userId)
      return { payerType: 'org', ownerId: this.store.organizations.get(orgId).id };
    if (userId && !orgId) return { payerType: 'user', ownerId: this.store.users.get(userId).id };
    throw invalidParam('payer', 'Name either an organization or a user as the payer.');
  }

  private announceItem(change: string, subscription: Subscription): void {
    const payload = subscriptionItemPayload(subscription, this.store);
    this.announce(`subscriptionItem.${change}`, payload, subscription.item.updatedAt);
  }
}
