import 'server-only';
import { auth, currentUser } from '@clerk/nextjs/server';
import { createDocketClient, unwrap } from 'docket-api/client';
import { listMembers } from '@/tasks/model/members';
import { OPEN_STATUSES, PAGE_SIZE } from '@/tasks/model/task';
import type { FirstPage, Workspace } from '@/tasks/model/workspace';

const DEFAULT_API_URL = 'http://127.0.0.1:3001';
const FIRST_PAGE_TIMEOUT_MS = 5000;

export const apiUrl = () => process.env.DOCKET_API_URL || DEFAULT_API_URL;

/** Checks the session again, so that a gap in proxy.ts would expose nothing. */
export async function loadDashboard() {
  const { userId, orgId, getToken } = await auth.protect();
  const [user, firstPage] = await Promise.all([currentUser(), loadFirstPage(getToken, orgId)]);

  // Clerk's user also holds private metadata. Only what is named here reaches the browser.
  const email = user?.primaryEmailAddress?.emailAddress;
  const name = user?.fullName ?? user?.username ?? email ?? 'You';
  const workspace: Omit<Workspace, 'isAdmin'> = {
    apiUrl: apiUrl(),
    me: { id: userId, name },
    orgId: orgId ?? null,
  };
  return { name, email, workspace, firstPage };
}

async function loadFirstPage(
  getToken: () => Promise<string | null>,
  orgId?: string,
): Promise<FirstPage | null> {
  const api = createDocketClient({ baseUrl: apiUrl(), getToken: () => getToken(), retries: 0 });
  const signal = AbortSignal.timeout(FIRST_PAGE_TIMEOUT_MS);
  const query = { status: [...OPEN_STATUSES], limit: PAGE_SIZE };
  try {
    const [page, members] = await Promise.all([
      unwrap(api.GET('/api/tasks', { params: { query }, signal })),
      orgId ? listMembers(api, signal) : [],
    ]);
    return { tasks: page.data, members };
  } catch (error) {
    // The page still renders: the browser keeps trying, and says what is wrong.
    console.warn(`The first page of tasks did not load. ${String(error)}`);
    return null;
  }
}
