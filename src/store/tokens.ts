import { createHash, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { throwIfAny } from '../planning/input-error.js';
import { schemaProblems } from '../planning/schema-problems.js';
import type { Queries } from './database/database.js';
import { found } from './failures.js';
import type { Token } from './generated/client.js';
import { nameSchema } from './projects.js';

export const TOKEN_ROLES = ['VIEWER', 'PLANNER'] as const;

const newTokenSchema = z.object({
  name: nameSchema,
  role: z.enum(TOKEN_ROLES),
  projectIds: z.array(z.string()).min(1).nullish(),
});

export type NewToken = z.input<typeof newTokenSchema>;

/** A secret has 256 random bits, so a fast hash leaves nothing to guess. */
const hashOfSecret = (secret: string): string => createHash('sha256').update(secret).digest('hex');

/** The secret is returned this once. */
export async function createToken(queries: Queries, input: NewToken): Promise<Token & { secret: string }> {
  throwIfAny(schemaProblems(newTokenSchema, input));
  const projectIds = input.projectIds ?? [];
  for (const id of projectIds)
    found(await queries.project.findUnique({ where: { id } }), 'project', id, 'projectIds');
  const secret = `fiwi_${randomBytes(32).toString('base64url')}`;
  return {
    ...(await queries.token.create({
      data: { name: input.name, role: input.role, projectIds, hash: hashOfSecret(secret) },
    })),
    secret,
  };
}

export async function liveToken(queries: Queries, secret: string): Promise<Token | null> {
  const token = await queries.token.findUnique({ where: { hash: hashOfSecret(secret) } });
  return token?.revokedAt ? null : token;
}

export function listTokens(queries: Queries): Promise<Token[]> {
  return queries.token.findMany({ orderBy: { createdAt: 'asc' } });
}

export async function revokeToken(queries: Queries, id: string): Promise<Token> {
  await queries.token.updateMany({ where: { id, revokedAt: null }, data: { revokedAt: new Date() } });
  return found(await queries.token.findUnique({ where: { id } }), 'token', id, 'id');
}
