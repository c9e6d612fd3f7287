import type { Caller } from './caller.js';

/** One record of every kind, all linked, each with `text` in it. The caller must be an admin. */
export async function sampleWork(admin: Caller, text = 'Sample') {
  const team = await admin.create('/api/teams', { name: text });
  const person = await admin.create('/api/people', { name: text, teamId: team.id });
  const initiative = await admin.create('/api/initiatives', { title: text, teamId: team.id });
  const objective = await admin.create(`/api/initiatives/${initiative.id}/objectives`, {
    title: text,
  });
  const meeting = await admin.create('/api/meetings', {
    title: text,
    startsAt: '2030-01-01T09:00:00Z',
    participantIds: [person.id],
    initiativeId: initiative.id,
  });
  const { body: task } = await admin
    .post('/api/tasks', { title: text, initiativeId: initiative.id, meetingId: meeting.id })
    .set('idempotency-key', team.id)
    .expect(201);
  const comment = await admin.create(`/api/tasks/${task.id}/comments`, { body: text });
  return { team, person, initiative, objective, meeting, task, comment };
}
