#!/usr/bin/env node
// Each command loads its own code, so that `fiwi solve` never waits for a database driver.
import { Command, Option } from 'commander';
import { InputError } from '../planning/input-error.js';
import { ENGINE_NAMES } from '../planning/plan/plan.js';
import { SOFTWARE_VERSION } from '../planning/version.js';
import { SetupError } from '../store/database/database.js';
import { EXIT_BAD_INPUT, numberOption } from './options.js';
import type { SolveFlags } from './solve-command.js';

const program = new Command('fiwi')
  .description('Plans fiber-fed wireless access networks.')
  .version(SOFTWARE_VERSION)
  .showSuggestionAfterError();

function withSolveFlags(command: Command): Command {
  return command
    .option('--time-limit <seconds>', 'stop the search after this long', numberOption, 60)
    .option('--seed <n>', 'fix the random choices (default: 1)', numberOption)
    .option(
      '--growth <ratio>',
      "multiply every demand by this, in place of the scenario's growthRatio",
      numberOption,
    )
    .addOption(
      new Option('--cooperation <mode>', "in place of the scenario's own mode").choices(['on', 'off']),
    )
    .addOption(new Option('--engine <name>', 'the MILP solver').choices(ENGINE_NAMES))
    .option('--method <name>', 'a method of the model, such as sequential');
}

withSolveFlags(program.command('solve'))
  .summary('solve a scenario file and print the plan')
  .description(
    'Solves a scenario file and prints the plan as JSON. It needs no database.\nExits 0 with a plan, 2 without one, and 1 for bad input.',
  )
  .argument('<file>', 'a scenario file, or - for standard input')
  .action(async (file: string, flags: SolveFlags) =>
    (await import('./solve-command.js')).solveCommand(file, flags),
  );

program
  .command('check')
  .summary('check a plan against its scenario file')
  .description(
    "Recomputes a plan's cost and every constraint from its decisions.\nExits 0 if it is valid, 2 if not, and 1 for bad input.",
  )
  .argument('<file>', 'a scenario file')
  .argument('<plan>', 'a plan file, or - for standard input')
  .option(
    '--growth <ratio>',
    'check at this growth ratio, in place of the one that the plan was solved at',
    numberOption,
  )
  .action(async (file: string, plan: string, flags: { growth?: number }) =>
    (await import('./check-command.js')).checkCommand(file, plan, flags),
  );

program
  .command('serve')
  .summary('start the server')
  .description(
    'Starts the server. It reads PORT (4000), HOST (loopback), DATABASE_URL (else embedded) and FIWI_DATA_DIR (.fiwi).',
  )
  .option('--example', 'load and solve the example town if the database is new')
  .action(async (flags: { example?: boolean }) => (await import('./serve-command.js')).serveCommand(flags));

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? undefined : EXIT_BAD_INPUT),
);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof InputError || error instanceof SetupError)) throw error;
  console.error(
    error instanceof InputError ? `error (${error.code}): ${error.message}` : `error: ${error.message}`,
  );
  process.exitCode = EXIT_BAD_INPUT;
}
