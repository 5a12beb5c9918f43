import type { z } from 'zod';
import { throwIfAny, type InputProblem } from '../planning/input-error.js';
import { ductSchema, linkSchema, siteSchema, type Link } from '../planning/scenario/features.js';
import { patched } from '../planning/scenario/patch.js';
import { featureProblems, linkKey, linkProblems } from '../planning/scenario/validate.js';
import { schemaProblems } from '../planning/schema-problems.js';
import type { Queries } from './database/database.js';
import { assertCurrent } from './failures.js';
import { readFeatures, type FeatureOf, type Inventory } from './features.js';
import type { Project } from './generated/client.js';
import { changeInventory } from './inventory.js';
import { inventoryOf, lockProject } from './projects.js';

type WithId = { id: string };
type Pair = Pick<Link, 'from' | 'to'>;

export interface InventoryEdit {
  projectId: string;
  expectedRevision: number;
  message?: string | null;
  createSites?: WithId[] | null;
  updateSites?: WithId[] | null;
  deleteSites?: string[] | null;
  createDucts?: WithId[] | null;
  updateDucts?: WithId[] | null;
  deleteDucts?: string[] | null;
  setLinks?: Pair[] | null;
  deleteLinks?: Pair[] | null;
}

const LISTS = {
  site: { create: 'createSites', update: 'updateSites', remove: 'deleteSites', schema: siteSchema },
  duct: { create: 'createDucts', update: 'updateDucts', remove: 'deleteDucts', schema: ductSchema },
} as const;

/** The features of one kind as the edit leaves them. Whatever is wrong goes into `problems`. */
async function editedFeatures<Kind extends 'site' | 'duct'>(
  queries: Queries,
  kind: Kind,
  inventory: Inventory,
  edit: InventoryEdit,
  problems: InputProblem[],
): Promise<FeatureOf[Kind][]> {
  const { create, update, remove, schema } = LISTS[kind];
  const mentions = [
    ...(edit[create] ?? []).map((fields, index) => ({ list: create, index, fields })),
    ...(edit[update] ?? []).map((fields, index) => ({ list: update, index, fields })),
    ...(edit[remove] ?? []).map((id, index) => ({ list: remove, index, fields: { id } })),
  ];
  const keys = mentions.map(({ fields }) => fields.id);
  const stored = new Map(
    (await readFeatures(queries, kind, inventory, { keys })).map((feature) => [feature.id, feature]),
  );
  const seen = new Set<string>();
  return mentions.flatMap(({ list, index, fields }) => {
    const { id } = fields;
    const fail = (code: string, complaint: string): [] => {
      problems.push({
        code,
        field: `${list}[${index}]`,
        featureId: id,
        message: `${list}[${index}]: the ${kind} "${id}" ${complaint}.`,
      });
      return [];
    };
    if (seen.has(id)) return fail('DUPLICATE_ID', 'is named twice in this edit');
    seen.add(id);
    if (list === create && stored.has(id)) return fail('DUPLICATE_ID', 'exists already');
    if (list !== create && !stored.has(id)) return fail('NOT_FOUND', 'does not exist');
    if (list === remove) return [];
    const feature = patched(schema as z.ZodObject, stored.get(id), fields);
    problems.push(...schemaProblems(schema, feature, [list, index]));
    return [feature];
  });
}

/** All of the edit or none. Deleting a site deletes its links. */
export async function editInventory(
  queries: Queries,
  edit: InventoryEdit,
  author: string | null,
): Promise<Project> {
  const project = await lockProject(queries, edit.projectId);
  assertCurrent('expectedRevision', edit.expectedRevision, project.revision, "the inventory's revision");
  const inventory = inventoryOf(project);
  const problems: InputProblem[] = [];
  const sites = await editedFeatures(queries, 'site', inventory, edit, problems);
  const ducts = await editedFeatures(queries, 'duct', inventory, edit, problems);
  const links = (edit.setLinks ?? []).map((link) => patched<Link>(linkSchema, undefined, link));
  links.forEach((link, index) => problems.push(...schemaProblems(linkSchema, link, ['setLinks', index])));
  throwIfAny(problems);

  const deletedSites = new Set(edit.deleteSites);
  const linked = await readFeatures(queries, 'site', inventory, {
    keys: links.flatMap(({ from, to }) => [from, to]),
  });
  const siteIds = new Set([...linked, ...sites].map(({ id }) => id));
  const unlinkKeys = (edit.deleteLinks ?? []).map(linkKey);
  const storedKeys = new Set(
    (await readFeatures(queries, 'link', inventory, { keys: unlinkKeys })).map(linkKey),
  );
  throwIfAny([
    ...featureProblems(project.crs, { sites, ducts, links }),
    ...linkProblems(links, (id) => siteIds.has(id) && !deletedSites.has(id)),
    ...unlinkKeys
      .filter((key) => !storedKeys.has(key))
      .map((key) => ({ code: 'NOT_FOUND', field: 'deleteLinks', message: `There is no link ${key}.` })),
  ]);

  const orphans =
    deletedSites.size > 0
      ? await readFeatures(queries, 'link', inventory, { siteIds: [...deletedSites] })
      : [];
  const remove = {
    site: [...deletedSites],
    duct: edit.deleteDucts ?? [],
    link: [...unlinkKeys, ...orphans.map(linkKey)],
  };
  const authorship = { message: edit.message ?? 'Edit the inventory', author };
  return (await changeInventory(queries, project, { sites, ducts, links, remove }, authorship)).project;
}
