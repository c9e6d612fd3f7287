import { TaskEntity } from './tasks/task.entity.js';

/** Every table. A test fails when these and the migrations disagree. */
export const ENTITIES = [TaskEntity];
