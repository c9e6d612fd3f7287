import { ChangeEntity } from './changes/change.entity.js';
import { DIRECTORY_ENTITIES } from './directory/directory.entities.js';
import { InitiativeEntity } from './initiatives/initiative.entity.js';
import { ObjectiveEntity } from './initiatives/objectives/objective.entity.js';
import { MeetingEntity, ParticipantEntity } from './meetings/meeting.entity.js';
import { PersonEntity } from './people/person.entity.js';
import { IdempotencyKeyEntity } from './records/idempotency/idempotency-key.entity.js';
import { ActivityEntity } from './tasks/activity/activity.entity.js';
import { CommentEntity } from './tasks/comments/comment.entity.js';
import { TaskEntity } from './tasks/task.entity.js';
import { TeamEntity } from './teams/team.entity.js';
import { DeliveryEntity } from './webhooks/delivery.entity.js';

/** Every table. A test fails when these and the migrations disagree. */
export const ENTITIES = [
  ...DIRECTORY_ENTITIES,
  DeliveryEntity,
  TaskEntity,
  CommentEntity,
  ActivityEntity,
  MeetingEntity,
  ParticipantEntity,
  InitiativeEntity,
  ObjectiveEntity,
  PersonEntity,
  TeamEntity,
  IdempotencyKeyEntity,
  ChangeEntity,
];
