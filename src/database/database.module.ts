import { type DynamicModule, Module, type OnApplicationShutdown, type Type } from '@nestjs/common';
import { type Settings, SETTINGS } from '../config/settings.js';
import { AcrossWorkspaces } from './across-workspaces.js';
import { createDataSource } from './data-source.js';
import { UnscopedDatabase } from './unscoped-database.js';
import { WorkspaceDatabase } from './workspace-database.js';

const UNSCOPED_READERS = 4;
const UNSCOPED_WRITERS = 2;

@Module({})
export class DatabaseModule implements OnApplicationShutdown {
  static forRoot(entities: Type[]): DynamicModule {
    const connect = (url: string, poolSize: number) =>
      createDataSource({ url, entities, poolSize }).initialize();
    return {
      module: DatabaseModule,
      global: true,
      providers: [
        {
          provide: WorkspaceDatabase,
          inject: [SETTINGS],
          useFactory: async ({ databaseUrl, databasePoolSize }: Settings) =>
            new WorkspaceDatabase(await connect(databaseUrl, databasePoolSize)),
        },
        {
          provide: UnscopedDatabase,
          inject: [SETTINGS],
          useFactory: async ({ databaseUrl }: Settings) =>
            new UnscopedDatabase(
              await connect(databaseUrl, UNSCOPED_READERS),
              await connect(databaseUrl, UNSCOPED_WRITERS),
            ),
        },
        AcrossWorkspaces,
      ],
      exports: [WorkspaceDatabase, UnscopedDatabase, AcrossWorkspaces],
    };
  }

  constructor(
    private readonly scoped: WorkspaceDatabase,
    private readonly unscoped: UnscopedDatabase,
  ) {}

  async onApplicationShutdown(): Promise<void> {
    const pools = [this.scoped.dataSource, this.unscoped.dataSource, this.unscoped.forTransactions];
    await Promise.all(pools.map((pool) => pool.destroy()));
  }
}
