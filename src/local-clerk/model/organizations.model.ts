import { alreadyTaken } from '../clerk.error.js';
import { deletedResource } from '../resources/deleted.resource.js';
import { organizationResource } from '../resources/organization.resource.js';
import type { RecordStore } from '../state/record.store.js';
import { newId, nowAfter, revise, stamp } from '../state/records.js';
import type { Organization, Stamped } from '../state/records.js';
import { Model, type Announce } from './base.model.js';
import { ADMIN_ROLE, type Memberships } from './memberships.model.js';

export type OrganizationChanges = Partial<Omit<Organization, keyof Stamped | 'createdBy'>>;

export class Organizations extends Model {
  constructor(
    store: RecordStore,
    announce: Announce,
    private readonly memberships: Memberships,
  ) {
    super(store, announce);
  }

  /** As in Clerk, the user named by `createdBy` becomes the first admin. */
  create({
    id = newId('org'),
    name = id,
    slug = id.toLowerCase().replaceAll('_', '-'),
    createdBy,
    publicMetadata = {},
    privateMetadata = {},
  }: OrganizationChanges & { id?: string; createdBy?: string } = {}): Organization {
    if (this.store.organizations.find(id)) throw alreadyTaken('id', id);
    const creator = createdBy === undefined ? undefined : this.store.users.get(createdBy);
    const fields = { name, slug, createdBy, publicMetadata, privateMetadata };
    const organization = this.save('organization.created', { ...stamp(id), ...fields });
    if (creator) this.memberships.create({ orgId: id, userId: creator.id, role: ADMIN_ROLE });
    return organization;
  }

  update(id: string, changes: OrganizationChanges): Organization {
    return this.save('organization.updated', revise(this.store.organizations.get(id), changes));
  }

  /** Its memberships go unannounced: a receiver may not count on those events. */
  delete(id: string): void {
    const { updatedAt } = this.store.organizations.get(id);
    this.store.memberships.deleteByKey(id);
    this.store.subscriptions.deleteByKey(id);
    this.store.organizations.delete(id);
    this.announce('organization.deleted', deletedResource('organization', id), nowAfter(updatedAt));
  }

  private save(event: string, organization: Organization): Organization {
    const [holder] = this.store.organizations.lookUp(organization.slug);
    if (holder && holder.id !== organization.id) throw alreadyTaken('slug', organization.slug);
    this.store.organizations.put(organization);
    this.announce(event, organizationResource(organization), organization.updatedAt);
    return organization;
  }
}
