import { type DynamicModule, Module } from '@nestjs/common';
import { AccountsModule } from './accounts/accounts.module.js';
import { AUTH_CONFIG } from './auth.config.js';
import { ClerkAuthModule } from './auth/index.js';
import { ChangesModule } from './changes/changes.module.js';
import type { Settings } from './config/settings.js';
import { SettingsModule } from './config/settings.module.js';
import { DatabaseModule } from './database/database.module.js';
import { ENTITIES } from './entities.js';
import { HealthModule } from './health/health.module.js';
import { InitiativesModule } from './initiatives/initiatives.module.js';
import { JobsModule } from './jobs/jobs.module.js';
import { MeetingsModule } from './meetings/meetings.module.js';
import { ObservabilityModule } from './observability/observability.module.js';
import { PeopleModule } from './people/people.module.js';
import { RecordsModule } from './records/records.module.js';
import { TasksModule } from './tasks/tasks.module.js';
import { TeamsModule } from './teams/teams.module.js';
import { WebhooksModule } from './webhooks/webhooks.module.js';

@Module({
  imports: [
    ObservabilityModule,
    DatabaseModule.forRoot(ENTITIES),
    RecordsModule,
    JobsModule,
    ClerkAuthModule.forRootAsync(AUTH_CONFIG),
    HealthModule,
    WebhooksModule,
    AccountsModule,
    TasksModule,
    TeamsModule,
    PeopleModule,
    InitiativesModule,
    MeetingsModule,
    ChangesModule,
  ],
})
export class AppModule {
  static forRoot(settings: Settings): DynamicModule {
    return { module: AppModule, imports: [SettingsModule.forRoot(settings)] };
  }
}
