import { DocketClient } from './docket-client.js';
import { discover, signIn } from './sign-in.js';

const {
  OAUTH_ISSUER: issuer,
  OAUTH_CLIENT_ID: clientId = 'demo-public',
  OAUTH_CLIENT_SECRET: clientSecret,
  OAUTH_REDIRECT_URI: redirectUri = 'http://127.0.0.1:8976/callback',
  OAUTH_SCOPES: scope = 'email offline_access user:org:read read:tasks',
  DOCKET_URL: apiUrl = 'http://127.0.0.1:3001',
} = process.env;
if (!issuer) throw new Error("Set OAUTH_ISSUER to Clerk's address, which `npm start` prints.");

const config = await discover({ issuer, clientId, clientSecret });
const docket = new DocketClient(apiUrl, config, await signIn(config, { redirectUri, scope }));

const [me, tasks] = await Promise.all([docket.get('/api/me'), docket.get('/api/tasks')]);
console.log(`Tasks that ${me.email ?? me.userId} sees in ${me.orgId ?? 'their own workspace'}:`);
for (const { status, title } of tasks.data) console.log(`  [${status}] ${title}`);
