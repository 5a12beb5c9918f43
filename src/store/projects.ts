import { z } from 'zod';
import { lonLatConverter } from '../planning/geometry/crs.js';
import { throwIfAny } from '../planning/input-error.js';
import { scenarioFileSchema } from '../planning/scenario-schema.js';
import { text } from '../planning/scenario/values.js';
import { schemaProblems } from '../planning/schema-problems.js';
import { dropUnusedAttachments } from './attachments.js';
import type { Queries } from './database/database.js';
import { found } from './failures.js';
import type { Inventory } from './features.js';
import type { Project } from './generated/client.js';
import { EMPTY_DIGEST } from './hashing.js';

export const nameSchema = text(500).refine((name) => name.trim() !== '', { error: 'must not be blank' });

const { description, attribution, crs } = scenarioFileSchema.shape;
const projectSchema = z.object({
  name: nameSchema,
  description: description.nullable(),
  attribution: attribution.nullable(),
  currency: text(20).nullish(),
  crs,
});

export type NewProject = z.input<typeof projectSchema> & { id?: string };

export function inventoryOf({ id, revision, crs }: Project): Inventory {
  return { projectId: id, revision, crs };
}

export async function createProject(queries: Queries, input: NewProject): Promise<Project> {
  throwIfAny(schemaProblems(projectSchema, input));
  lonLatConverter(input.crs);
  return queries.project.create({
    data: { ...projectSchema.parse(input), id: input.id, inventoryDigest: EMPTY_DIGEST },
  });
}

/** Edits of one project take turns from here to the end of the transaction. */
export async function lockProject(queries: Queries, id: string): Promise<Project> {
  await queries.$queryRaw`SELECT id FROM project WHERE id = ${id} FOR NO KEY UPDATE`;
  return found(await queries.project.findUnique({ where: { id } }), 'project', id, 'projectId');
}

export async function updateProject(
  queries: Queries,
  id: string,
  changes: Partial<Omit<NewProject, 'id' | 'crs'>>,
): Promise<Project> {
  const schema = projectSchema.omit({ crs: true }).partial();
  throwIfAny(schemaProblems(schema, changes));
  await lockProject(queries, id);
  return queries.project.update({ where: { id }, data: schema.parse(changes) });
}

export async function deleteProject(queries: Queries, id: string): Promise<Project> {
  await lockProject(queries, id);
  const deleted = await queries.project.delete({ where: { id } });
  await dropUnusedAttachments(queries);
  return deleted;
}
