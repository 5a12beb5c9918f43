// Undo and redo. Nothing is taken back: a restore is a new version with the content of an older one.
import { attachmentHashes } from './attachments.js';
import type { Queries } from './database/database.js';
import { assertCurrent } from './failures.js';
import { keyOf, readFeatures, type FeatureKind, type FeatureOf } from './features.js';
import type { Project, Scenario, ScenarioVersion } from './generated/client.js';
import { changeInventory } from './inventory.js';
import { inventoryOf } from './projects.js';
import { lockScenario } from './scenarios.js';
import {
  addVersion,
  definitionOf,
  inventoryAt,
  latestInventory,
  versionByRef,
  type Authorship,
} from './versions.js';

export interface Restore {
  scenarioId: string;
  version: number;
  expectedVersion: number;
  message?: string | null;
}

/** The versions that an undo and a redo would bring back. A restore of any other version is an edit like the rest. */
export async function undoTargets(
  queries: Queries,
  scenarioId: string,
): Promise<{ undo?: number; redo?: number }> {
  const select = { number: true, restoredNumber: true };
  const past: number[] = [];
  let future: number[] = [];
  for (const { number, restoredNumber } of await queries.scenarioVersion.findMany({
    where: { scenarioId },
    select,
    orderBy: { number: 'asc' },
  })) {
    if (restoredNumber === past.at(-2)) future.push(past.pop() as number);
    else if (restoredNumber === future.at(-1)) past.push(future.pop() as number);
    else {
      past.push(number);
      future = [];
    }
  }
  return { undo: past.at(-2), redo: future.at(-1) };
}

async function restoreInventory(
  queries: Queries,
  project: Project,
  source: ScenarioVersion,
  authorship: Authorship,
): Promise<Project> {
  const remove: Partial<Record<FeatureKind, string[]>> = {};
  const former = async <Kind extends FeatureKind>(kind: Kind): Promise<FeatureOf[Kind][]> => {
    const lost = await readFeatures(queries, kind, inventoryAt(source), { notInRevision: project.revision });
    const since = await readFeatures(queries, kind, inventoryOf(project), {
      notInRevision: source.inventoryRevision,
    });
    const keys = new Set(lost.map(keyOf));
    remove[kind] = since.map(keyOf).filter((key) => !keys.has(key));
    return lost;
  };
  const features = { sites: await former('site'), ducts: await former('duct'), links: await former('link') };
  const change = {
    ...features,
    remove,
    hashes: attachmentHashes(source),
    exceptScenarioId: source.scenarioId,
  };
  return (await changeInventory(queries, project, change, authorship)).project;
}

/** For a scenario that follows the inventory, the inventory goes back too, and so do the sites and ducts of its other followers. */
export async function restoreVersion(
  queries: Queries,
  restore: Restore,
  author: string | null,
): Promise<Scenario> {
  const { project, scenario } = await lockScenario(queries, restore.scenarioId);
  assertCurrent(
    'expectedVersion',
    restore.expectedVersion,
    scenario.latestNumber,
    "the scenario's latest version",
  );
  const [source, latest] = [
    await versionByRef(queries, restore),
    await versionByRef(queries, { scenarioId: scenario.id }),
  ];
  if (source.id === latest.id) return scenario;
  const authorship = {
    message: restore.message ?? `Restore version ${source.number} of ${scenario.name}`,
    author,
  };
  const inventory =
    scenario.followsInventory &&
    latestInventory(await restoreInventory(queries, project, source, authorship));
  const definition = definitionOf(source);
  const renamed = await queries.scenario.update({
    where: { id: scenario.id },
    data: { name: definition.name?.trim() || undefined },
  });
  return addVersion(
    queries,
    renamed,
    latest.id,
    { ...source, ...inventory, definition },
    { ...authorship, restoredNumber: source.number },
  );
}
