import { DIRECTORY_ENTITIES } from './directory/directory.entities.js';
import { TaskEntity } from './tasks/task.entity.js';
import { DeliveryEntity } from './webhooks/delivery.entity.js';

/** Every table. A test fails when these and the migrations disagree. */
export const ENTITIES = [...DIRECTORY_ENTITIES, DeliveryEntity, TaskEntity];
