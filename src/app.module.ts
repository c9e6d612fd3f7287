import { type DynamicModule, Module } from '@nestjs/common';
import { AccountsModule } from './accounts/accounts.module.js';
import { ClerkAuthModule } from './auth/index.js';
import { type Settings, SETTINGS } from './config/settings.js';
import { SettingsModule } from './config/settings.module.js';
import { DatabaseModule } from './database/database.module.js';
import { ENTITIES } from './entities.js';
import { HealthModule } from './health/health.module.js';
import { RecordsModule } from './records/records.module.js';
import { TasksModule } from './tasks/tasks.module.js';

@Module({
  imports: [
    DatabaseModule.forRoot(ENTITIES),
    RecordsModule,
    ClerkAuthModule.forRootAsync({
      inject: [SETTINGS],
      useFactory: ({ clerk, frontendOrigins }: Settings) => ({
        ...clerk,
        authorizedParties: frontendOrigins,
      }),
    }),
    HealthModule,
    AccountsModule,
    TasksModule,
  ],
})
export class AppModule {
  static forRoot(settings: Settings): DynamicModule {
    return { module: AppModule, imports: [SettingsModule.forRoot(settings)] };
  }
}
