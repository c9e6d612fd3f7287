import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** What Clerk has said since about the tokens of one subject. Times are in milliseconds. */
@Entity('revocations')
export class RevocationEntity {
  /** In the order of commits, since directory changes take turns. Replicas poll past it. */
  @PrimaryGeneratedColumn('increment', { type: 'bigint' })
  position!: number;

  /** The Clerk ID of a session, user or organisation, or `orgId/userId` for a membership. */
  @Column('text', { unique: true })
  subject!: string;

  /** Tokens issued before this are refused. */
  @Column('bigint')
  notBefore!: number;

  /** Tokens issued up to `roleAsOf` are refused if they claim a role that was lost. */
  @Column('text', { nullable: true })
  role!: string | null;

  @Column('bigint')
  roleAsOf!: number;

  @Column('bigint')
  expiresAt!: number;
}
