import { Module } from '@nestjs/common';
import { TaskModerationController } from './task-moderation.controller.js';
import { TasksController } from './tasks.controller.js';
import { TasksService } from './tasks.service.js';

@Module({ controllers: [TasksController, TaskModerationController], providers: [TasksService] })
export class TasksModule {}
