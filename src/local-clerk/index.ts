export { ClerkError } from './clerk.error.js';
export { DEMO, type DemoAccount } from './demo.seed.js';
export { startLocalClerk, type LocalClerk, type LocalClerkOptions } from './local-clerk.js';
export type { Fault } from './server/fault.injector.js';
export type { Membership, Organization, Session, Subscription, User } from './state/records.js';
export type { SessionTokenOptions } from './tokens/session.tokens.js';
export type { SvixHeaders, WebhookEvent } from './webhooks/webhook.sender.js';
