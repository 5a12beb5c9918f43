import { withDefaults } from '../planning/scenario-schema.js';
import type { SiteOverride } from '../planning/scenario/patch.js';
import type { Attached, ScenarioFile } from '../planning/scenario/scenario.js';
import { attachmentHashes, type AttachmentHashes } from './attachments.js';
import { assertBuiltPlantHolds } from './built-plant.js';
import type { Queries } from './database/database.js';
import { found } from './failures.js';
import type { Inventory } from './features.js';
import type { Project, Scenario, ScenarioVersion } from './generated/client.js';
import { hashOf } from './hashing.js';

/** A version's own part of the scenario file. `ducts` and `links` are there, empty, if the file wrote them so. */
export type Definition = Omit<ScenarioFile, 'format' | 'crs' | 'sites' | keyof Attached> & {
  siteOverrides: SiteOverride[];
};

export interface Authorship {
  message: string;
  author: string | null;
}

export interface VersionContent extends AttachmentHashes {
  definition: Definition;
  crs: string;
  inventoryRevision: number;
  inventoryDigest: string;
}

/** A scenario's latest version, unless `version` gives a number. */
export interface VersionRef {
  scenarioId: string;
  version?: number | null;
}

export function definitionOf(version: ScenarioVersion): Definition {
  return version.definition as unknown as Definition;
}

export function inventoryAt({ projectId, inventoryRevision, crs }: ScenarioVersion): Inventory {
  return { projectId, revision: inventoryRevision, crs };
}

export function latestInventory(project: Project): Omit<VersionContent, 'definition'> {
  const { crs, revision, inventoryDigest } = project;
  return { crs, inventoryRevision: revision, inventoryDigest, ...attachmentHashes(project) };
}

export async function scenarioById(queries: Queries, id: string): Promise<Scenario> {
  return found(await queries.scenario.findUnique({ where: { id } }), 'scenario', id, 'scenarioId');
}

export function findVersion(
  queries: Queries,
  scenario: Scenario,
  number?: number | null,
): Promise<ScenarioVersion | null> {
  return queries.scenarioVersion.findUnique({
    where: { scenarioId_number: { scenarioId: scenario.id, number: number ?? scenario.latestNumber } },
  });
}

export async function versionByRef(
  queries: Queries,
  { scenarioId, version }: VersionRef,
): Promise<ScenarioVersion> {
  return found(
    await findVersion(queries, await scenarioById(queries, scenarioId), version),
    'version',
    version ?? '',
    'version',
  );
}

/** The project must be locked. */
export async function addVersion(
  queries: Queries,
  scenario: Scenario,
  parentId: string | null,
  content: VersionContent,
  authorship: Authorship & { restoredNumber?: number },
): Promise<Scenario> {
  const { definition, crs, inventoryRevision, inventoryDigest } = content;
  const number = scenario.latestNumber + 1;
  const overrides = definition.siteOverrides.toSorted((one, other) => (one.id < other.id ? -1 : 1));
  await queries.scenarioVersion.create({
    data: {
      projectId: scenario.projectId,
      scenarioId: scenario.id,
      number,
      parentId,
      ...authorship,
      crs,
      inventoryRevision,
      inventoryDigest,
      ...attachmentHashes(content),
      definition,
      contentHash: hashOf({
        crs,
        model: definition.model,
        parameters: withDefaults(definition.parameters),
        overrides,
        inventoryDigest,
      }),
    },
  });
  return queries.scenario.update({ where: { id: scenario.id }, data: { latestNumber: number } });
}

/** Gives each scenario that follows the inventory a version on its new revision. */
export async function followInventory(
  queries: Queries,
  project: Project,
  deletedSiteIds: readonly string[],
  authorship: Authorship,
  exceptScenarioId?: string,
): Promise<void> {
  const deleted = new Set(deletedSiteIds);
  for (const scenario of await queries.scenario.findMany({
    where: { projectId: project.id, followsInventory: true, id: { not: exceptScenarioId } },
  })) {
    const latest = await versionByRef(queries, { scenarioId: scenario.id });
    const definition = definitionOf(latest);
    const siteOverrides = definition.siteOverrides.filter(({ id }) => !deleted.has(id));
    const content = {
      ...latestInventory(project),
      definition: {
        ...definition,
        siteOverrides,
        attribution: project.attribution ?? definition.attribution,
      },
    };
    await assertBuiltPlantHolds(queries, scenario, { ...latest, definition }, content);
    await addVersion(queries, scenario, latest.id, content, authorship);
  }
}
