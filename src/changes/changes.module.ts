import { Module } from '@nestjs/common';
import { ChangesController } from './changes.controller.js';
import { ChangesService } from './changes.service.js';
import { LiveChanges } from './live-changes.js';

@Module({ controllers: [ChangesController], providers: [ChangesService, LiveChanges] })
export class ChangesModule {}
