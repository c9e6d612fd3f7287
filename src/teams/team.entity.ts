import { Column, Entity, Index } from 'typeorm';
import { TenantEntity } from '../database/tenant.entity.js';

@Entity('teams')
@Index(['workspaceId', 'name', 'id'])
export class TeamEntity extends TenantEntity {
  @Column('text')
  name!: string;

  @Column('text', { nullable: true })
  description!: string | null;
}
