import { Column, Entity, Index } from 'typeorm';
import { INSTANT, TenantEntity } from '../database/tenant.entity.js';

@Entity('tasks')
@Index(['workspaceId', 'createdAt', 'id'])
@Index(['workspaceId', 'updatedAt', 'id'])
@Index(['workspaceId', 'priorityRank', 'id'])
@Index(['workspaceId', 'dueOrLast', 'id'])
@Index(['workspaceId', 'dueOrFirst', 'id'])
@Index(['workspaceId', 'status', 'createdAt', 'id'])
@Index(['workspaceId', 'ownerId', 'createdAt', 'id'])
@Index(['workspaceId', 'completedAt'], { where: 'completed_at IS NOT NULL' })
export class TaskEntity extends TenantEntity {
  /** A Clerk ID with no foreign key: a user's first request may arrive before their webhook. */
  @Column('text')
  ownerId!: string;

  @Column('text')
  title!: string;

  @Column('text', { nullable: true })
  description!: string | null;

  @Column('text', { default: 'todo' })
  status!: string;

  @Column('text', { default: 'none' })
  priority!: string;

  @Column('date', { nullable: true })
  dueDate!: string | null;

  @Column({ ...INSTANT, nullable: true })
  dueAt!: string | null;

  @Column('text', { array: true, default: '{}' })
  labels!: string[];

  // A trigger derives the next four.

  @Column({ ...INSTANT, nullable: true })
  completedAt!: string | null;

  @Column('smallint')
  priorityRank!: number;

  /** When it is due, or infinity: undated tasks come last in both directions. */
  @Column(INSTANT)
  dueOrLast!: string;

  @Column(INSTANT)
  dueOrFirst!: string;
}
