#!/usr/bin/env node
// Each command loads its own code, so that `fiwi solve` never waits for a database driver.
import './runtime-settings.js';
import { Command } from 'commander';
import { InputError } from '../planning/input-error.js';
import { SOFTWARE_VERSION } from '../planning/version.js';
import { SetupError } from '../store/database/database.js';
import { DISK_FULL, isDiskFull, isOutage } from '../store/database/outage.js';
import { EXIT_BAD_INPUT } from './options.js';
import { addServerCommands } from './server-commands.js';

const program = new Command('fiwi')
  .description('Plans fiber-fed wireless access networks.')
  .version(SOFTWARE_VERSION)
  .showSuggestionAfterError()
  .showHelpAfterError('Add --help for the usage.');

// Their choices come from the models' schemas, which a server loads only once its database is starting.
if (process.argv[2] !== 'serve')
  (await import('./planning-commands.js')).addPlanningCommands(program.commandsGroup('Planning:'));
addServerCommands(program.commandsGroup('Running a server:'));
program.commandsGroup('Help:').helpCommand(true);

function messageOf(error: unknown): string {
  if (error instanceof InputError) return `error (${error.code}): ${error.message}`;
  if (error instanceof SetupError) return `error: ${error.message}`;
  if (isDiskFull(error)) return `error: ${DISK_FULL.message}`;
  if (isOutage(error)) return 'error: The connection to the database was lost. Run the command again.';
  throw error;
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? undefined : EXIT_BAD_INPUT),
);

try {
  await program.parseAsync();
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = EXIT_BAD_INPUT;
}
