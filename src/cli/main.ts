#!/usr/bin/env node
// Each command loads its own code, so that `fiwi solve` never waits for a database driver.
import { Argument, Command, Option } from 'commander';
import { EXAMPLES } from '../planning/examples/examples.js';
import { InputError } from '../planning/input-error.js';
import { ENGINE_NAMES } from '../planning/plan/plan.js';
import { SOFTWARE_VERSION } from '../planning/version.js';
import { SetupError } from '../store/database/database.js';
import type { ClientFlags } from './client.js';
import type { ServerImportFlags } from './import-command.js';
import { withImportFlags, type ImportFlags } from './import-flags.js';
import { EXIT_BAD_INPUT, numberOption, printJson } from './options.js';
import type { SolveFlags } from './solve-command.js';
import type { TokenFlags } from './token-commands.js';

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

function withClientFlags(command: Command): Command {
  return command
    .option('--url <address>', 'the server (default: loopback and PORT)')
    .option('--token <token>', 'an access token (default: FIWI_TOKEN)');
}

withSolveFlags(withClientFlags(withImportFlags(program.command('plan'))))
  .summary('go from GIS files to a checked plan on a map')
  .description(
    'Imports the files as a new project, solves it, and prints a summary and the address of the map.\nIt starts a server if none answers.',
  )
  .action(async (files: string[], flags: ServerImportFlags & SolveFlags) =>
    (await import('./plan-command.js')).planCommand(files, flags),
  );

withClientFlags(withImportFlags(program.command('import')))
  .summary('import GIS files into a running server')
  .description('Imports the files as a new project, or into one. All of them are stored, or none.')
  .option('--project <id>', 'add to this project, updating by id')
  .option('--dry-run', 'print the report, and store nothing')
  .action(async (files: string[], flags: ServerImportFlags) =>
    (await import('./import-command.js')).importCommand(files, flags),
  );

withImportFlags(program.command('convert'))
  .summary('turn GIS files into a scenario file')
  .description(
    'Reads the files as an import would, and prints a scenario file in EPSG:4326. The report goes to standard error.',
  )
  .action(async (files: string[], flags: ImportFlags) =>
    (await import('./convert-command.js')).convertCommand(files, flags),
  );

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
  .command('example')
  .summary('print an example scenario file')
  .addArgument(new Argument('[name]', 'which one').choices(Object.keys(EXAMPLES)).default('town'))
  .action((name: string) => printJson(EXAMPLES[name]()));

program
  .command('serve')
  .summary('start the server')
  .description(
    'Starts the server. It reads PORT (4000), HOST (loopback), DATABASE_URL (else embedded) and FIWI_DATA_DIR (.fiwi).',
  )
  .option('--example', 'load and solve the example town if the database is new')
  .action(async (flags: { example?: boolean }) => (await import('./serve-command.js')).serveCommand(flags));

program
  .command('worker')
  .summary('run jobs from a shared PostgreSQL')
  .description('Runs jobs from the database at DATABASE_URL, FIWI_JOB_SLOTS at a time.')
  .option('--health-port <port>', 'answer /health and /ready on this loopback port', numberOption)
  .action(async (flags: { healthPort?: number }) =>
    (await import('./worker-command.js')).workerCommand(flags),
  );

program
  .command('backup')
  .summary('write the whole database to a file')
  .description(
    'Writes every project, version, plan and token to one file. An embedded database must not be in use.',
  )
  .argument('<file>', 'the backup to write')
  .action(async (file: string) => (await import('./backup-commands.js')).backupCommand(file));

program
  .command('restore')
  .summary('fill an empty database from a backup')
  .argument('<file>', 'a backup of either kind of database')
  .action(async (file: string) => (await import('./backup-commands.js')).restoreCommand(file));

const token = program.command('token').description('make, list and revoke access tokens');

withClientFlags(token.command('create'))
  .description('make a token and print its secret')
  .argument('<name>', 'who holds it; versions record this as their author')
  .addOption(
    new Option('--role <role>', 'a viewer only reads').choices(['viewer', 'planner']).default('planner'),
  )
  .option('--project <ids...>', 'limit it to these projects')
  .action(async (name: string, flags: TokenFlags) =>
    (await import('./token-commands.js')).createTokenCommand(name, flags),
  );

withClientFlags(token.command('list'))
  .description('list the tokens, without their secrets')
  .action(async (flags: ClientFlags) => (await import('./token-commands.js')).listTokensCommand(flags));

withClientFlags(token.command('revoke'))
  .description('end a token at once')
  .argument('<id>', 'from the list')
  .action(async (id: string, flags: ClientFlags) =>
    (await import('./token-commands.js')).revokeTokenCommand(id, flags),
  );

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
