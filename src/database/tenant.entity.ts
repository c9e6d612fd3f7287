import { Column, PrimaryColumn } from 'typeorm';

/** To the millisecond, like the API, so that a cursor made from a record is exact. */
export const INSTANT = { type: 'timestamptz', precision: 3 } as const;

/** The columns of every record. A trigger keeps `version` and `updatedAt`. */
export abstract class TenantEntity {
  @PrimaryColumn('uuid')
  id!: string;

  /** An organisation's Clerk ID, or a user's. */
  @Column('text')
  workspaceId!: string;

  @Column('integer', { default: 1 })
  version!: number;

  @Column({ ...INSTANT, default: () => 'statement_timestamp()' })
  createdAt!: string;

  @Column({ ...INSTANT, default: () => 'statement_timestamp()' })
  updatedAt!: string;
}
