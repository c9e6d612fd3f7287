#!/usr/bin/env node
import { runDocket } from './run-docket.js';

await runDocket(process.argv.slice(2));
