import { resolve } from 'node:path';
import type { InputError } from '../planning/input-error.js';
import { FolderInUseError, SetupError, type Queries } from '../store/database/database.js';
import { withDatabase, type DatabaseLocation } from '../store/database/open.js';
import type { Token } from '../store/generated/client.js';
import { createToken, listTokens, revokeToken, type NewToken } from '../store/tokens.js';
import { Client, type ClientFlags } from './client.js';
import { databaseLocation, existingDatabase } from './settings.js';

export interface TokenFlags extends ClientFlags {
  role: string;
  project?: string[];
}

/** The database itself needs no token, which is how the first is made. A running embedded one is reached through its server. */
async function manage<T>(
  flags: ClientFlags,
  locate: () => DatabaseLocation,
  direct: (queries: Queries) => Promise<T>,
  remote: (client: Client) => Promise<T>,
): Promise<T> {
  if (flags.url) return remote(new Client(flags));
  try {
    return await withDatabase(locate(), ({ prisma }) => direct(prisma));
  } catch (error) {
    if (!(error instanceof FolderInUseError)) throw error;
    return remote(new Client(flags)).catch((refusal: unknown) => {
      if ((refusal as InputError).code !== 'UNAUTHENTICATED') throw refusal;
      throw new SetupError(
        "A server has the database open, and asks for a token. Give a planner's with --token, or stop the server and run this again.",
      );
    });
  }
}

export async function createTokenCommand(name: string, flags: TokenFlags): Promise<void> {
  const input = { name, role: flags.role.toUpperCase(), projectIds: flags.project } as NewToken;
  const { secret } = await manage<{ secret: string }>(
    flags,
    databaseLocation,
    (queries) => createToken(queries, input),
    (client) =>
      client.mutate('$input: CreateTokenInput!', 'createToken(input: $input)', '... on Token { secret }', {
        input,
      }),
  );
  const { databaseUrl, dataDir } = databaseLocation();
  if (!flags.url && !databaseUrl) console.error(`This token is for the database in ${resolve(dataDir)}.`);
  console.error('Keep this secret. It is not shown again.');
  console.log(secret);
}

export async function listTokensCommand(flags: ClientFlags): Promise<void> {
  const tokens = await manage<Token[]>(flags, existingDatabase, listTokens, (client) =>
    client.ask('{ tokens { id name role projectIds revokedAt } }'),
  );
  if (tokens.length === 0) console.error('There are no tokens.');
  for (const { id, name, role, projectIds, revokedAt } of tokens) {
    console.log(
      [
        id,
        revokedAt ? 'revoked' : role.toLowerCase(),
        projectIds.join() || 'all projects',
        name.replace(/\p{Cc}/gu, ' '),
      ].join('\t'),
    );
  }
}

export async function revokeTokenCommand(id: string, flags: ClientFlags): Promise<void> {
  await manage(
    flags,
    existingDatabase,
    (queries) => revokeToken(queries, id),
    (client) => client.mutate('$id: ID!', 'revokeToken(id: $id)', '', { id }),
  );
  console.log('The token is revoked.');
}
