import { Option, type Command } from 'commander';
import type { ClientFlags } from './client.js';
import { portOption, withClientFlags } from './options.js';
import type { TokenFlags } from './token-commands.js';

export function addServerCommands(program: Command): void {
  program
    .command('serve')
    .summary('start the server')
    .description(
      'Starts the server. It reads PORT (4000), HOST (loopback), DATABASE_URL (else embedded) and FIWI_DATA_DIR (.fiwi).',
    )
    .option('--example', 'load and solve the example towns if the database is new')
    .action(async (flags: { example?: boolean }) => (await import('./serve-command.js')).serveCommand(flags));

  program
    .command('worker')
    .summary('run jobs from a shared PostgreSQL')
    .description('Runs jobs from the database at DATABASE_URL, FIWI_JOB_SLOTS at a time.')
    .option('--health-port <port>', 'answer /health and /ready on this port of HOST', portOption)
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
}
