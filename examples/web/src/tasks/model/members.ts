import { paginate, type DocketClient } from 'docket-api/client';

export interface Member {
  id: string;
  name: string;
}

export async function listMembers(api: DocketClient, signal: AbortSignal): Promise<Member[]> {
  const members: Member[] = [];
  const pages = paginate((cursor) =>
    api.GET('/api/org/members', { params: { query: { cursor, limit: 200 } }, signal }),
  );
  for await (const { userId, firstName, lastName, email } of pages) {
    const name = [firstName, lastName].filter(Boolean).join(' ') || email || 'Unnamed member';
    members.push({ id: userId, name });
  }
  return members.sort((a, b) => a.name.localeCompare(b.name));
}

export function nameOf(members: Member[], id: string | null): string {
  if (!id) return 'Unassigned';
  return members.find((member) => member.id === id)?.name ?? 'A former member';
}
