import { readFile } from 'node:fs/promises';
import { UsageError } from './command.error.js';
import { commandHelp, COMMANDS, overallHelp } from './commands.js';
import { describeFailure, isUsageFailure } from './failure.js';

const HELP_FLAGS = ['--help', '-h'];
const VERSION_FLAGS = ['--version', '-v'];
const OUTPUT_FLUSH_MS = 250;

/** Runs one command line to its end. Exit codes: 0 done, 1 failed, 2 not understood. */
export async function runDocket(args: string[]): Promise<void> {
  try {
    await dispatch(args);
  } catch (error) {
    console.error(describeFailure(error));
    if (process.env.DOCKET_DEBUG && error instanceof Error) console.error(error.stack);
    process.exitCode = isUsageFailure(error) ? 2 : 1;
  }
  // A connection that a failure left open must not keep the process alive.
  setTimeout(() => process.exit(), OUTPUT_FLUSH_MS).unref();
}

async function dispatch([name, ...args]: string[]): Promise<void> {
  if (name === undefined || name === 'help' || HELP_FLAGS.includes(name)) {
    return console.log(overallHelp());
  }
  if (VERSION_FLAGS.includes(name)) return console.log(await readVersion());

  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) throw new UsageError(`Unknown command "${name}".`);
  if (args.some((arg) => HELP_FLAGS.includes(arg))) return console.log(commandHelp(name, command));
  await (await command.load()).run(args);
}

async function readVersion(): Promise<string> {
  const manifest = await readFile(new URL('../../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
