import { DEMO, type LocalClerk } from '../../local-clerk/index.js';
import type { DevStack } from './dev-stack.js';
import { DEV_TOKEN_HOURS, requestToken } from './dev-token.js';

const DEMO_ADMIN = 'alice';
const DEMO_MEMBER = 'bob';

export async function welcomeMessage({ api, clerk, postgres, dataDir }: DevStack): Promise<string> {
  return [
    '',
    'Docket is running. Ctrl-C stops it.',
    '',
    ...table([
      ['API', api.url],
      ['Docs', `${api.url}/api/docs`],
      ['Database', postgres ? 'embedded PostgreSQL' : 'from DATABASE_URL'],
      ['Clerk', clerk ? `local stand-in at ${clerk.url}` : 'from CLERK_SECRET_KEY'],
      ['State', dataDir],
    ]),
    '',
    ...(clerk ? await firstSteps(api.url, clerk) : []),
  ].join('\n');
}

async function firstSteps(apiUrl: string, clerk: LocalClerk): Promise<string[]> {
  const token = await requestToken(clerk, { user: DEMO_ADMIN, org: DEMO.orgId });
  return [
    'Demo accounts:',
    ...table(DEMO.accounts.map((it) => [it.handle, it.email, it.password, it.description])),
    '',
    'For a token of any of them, in another terminal in this folder:',
    `  ${commandName()} token --user ${DEMO_MEMBER} --org ${DEMO.orgId}`,
    '',
    'To sign in as a third-party app would, by OAuth:',
    `  ${commandName()} oauth-check --issuer ${clerk.issuer} --client-id ${DEMO.clients.public.clientId} --api ${apiUrl}`,
    '',
    `List tasks as the demo organisation's admin (the token lasts ${DEV_TOKEN_HOURS} hours):`,
    `  curl ${apiUrl}/api/tasks -H "Authorization: Bearer ${token}"`,
    '',
  ];
}

/** A checkout has no `docket` on its PATH, and neither has a project that depends on it. */
function commandName(): string {
  if (process.env.npm_package_name === 'docket-api') return 'npm run -s docket --';
  return process.env.npm_command ? 'npx docket' : 'docket';
}

function table(rows: string[][]): string[] {
  const width = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const line = (row: string[]) => row.map((cell, column) => cell.padEnd(width(column))).join('  ');
  return rows.map((row) => `  ${line(row).trimEnd()}`);
}
