import { runDocket } from './cli/run-docket.js';

await runDocket(['serve']);
