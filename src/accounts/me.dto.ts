import { ApiProperty } from '@nestjs/swagger';

export class Me {
  @ApiProperty()
  userId!: string;

  @ApiProperty({ type: String, nullable: true })
  email!: string | null;

  @ApiProperty({ type: String, nullable: true })
  sessionId!: string | null;

  @ApiProperty({ example: 'user' })
  role!: string;

  @ApiProperty({ type: String, nullable: true })
  orgId!: string | null;

  @ApiProperty({ type: String, nullable: true, example: 'org:admin' })
  orgRole!: string | null;

  @ApiProperty({ type: [String] })
  orgPermissions!: readonly string[];

  @ApiProperty({ type: [String], nullable: true, description: 'Null for a session token' })
  scopes!: readonly string[] | null;
}
