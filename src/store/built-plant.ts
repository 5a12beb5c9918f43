// What is in the ground must stay where it is, or no later solve could keep it.
import { InputError } from '../planning/input-error.js';
import { isAble } from '../planning/models/declarations.js';
import { fiberProblem } from '../planning/models/pon/built-links.js';
import type { Site } from '../planning/scenario/features.js';
import { withSiteOverrides } from '../planning/scenario/patch.js';
import { resolveScenario } from '../planning/scenario-schema.js';
import { SCENARIO_FORMAT } from '../planning/scenario/scenario.js';
import { named } from '../planning/wording.js';
import type { Queries } from './database/database.js';
import { readFeatures } from './features.js';
import type { Project } from './generated/client.js';
import type { Definition, VersionContent } from './versions.js';

type Content = Pick<VersionContent, 'definition' | 'crs' | 'inventoryRevision'>;
type Fed = Pick<Site, 'id' | 'stationFeed' | 'splitterFeed'>;

const feedsOf = ({ stationFeed, splitterFeed }: Fed): NonNullable<Site['stationFeed']>[] =>
  [stationFeed, splitterFeed].filter((feed) => feed !== undefined);

/** The sites that have a built link, by an override or of their own. */
async function fedSites(
  queries: Queries,
  projectId: string,
  { definition, crs, inventoryRevision: revision }: Content,
): Promise<Fed[]> {
  const own = await readFeatures(queries, 'site', { projectId, crs, revision }, { mentions: 'Feed"' });
  return [...own, ...definition.siteOverrides].filter((site) => feedsOf(site).length > 0);
}

/** Under the built links of the scenarios that follow the inventory. */
export async function builtDuctIds(queries: Queries, { id, crs, revision }: Project): Promise<Set<string>> {
  const latest = await queries.$queryRaw<{ definition: string }[]>`
    SELECT definition::text FROM scenario JOIN scenario_version ON scenario_id = scenario.id AND number = latest_number
    WHERE scenario.project_id = ${id} AND follows_inventory`;
  const siteOverrides = latest.flatMap(
    ({ definition }) => (JSON.parse(definition) as Definition).siteOverrides,
  );
  const fed = await fedSites(queries, id, {
    crs,
    inventoryRevision: revision,
    definition: { model: 'PON', siteOverrides },
  });
  return new Set(fed.flatMap(feedsOf).flatMap(({ route }) => route.map(({ ductId }) => ductId)));
}

async function sitesOf(
  queries: Queries,
  projectId: string,
  { definition, crs, inventoryRevision: revision }: Content,
): Promise<Site[]> {
  return withSiteOverrides(
    await readFeatures(queries, 'site', { projectId, crs, revision }),
    definition.siteOverrides,
  );
}

async function misfitOf(queries: Queries, projectId: string, content: Content): Promise<InputError | null> {
  const { definition, crs, inventoryRevision: revision } = content;
  const [sites, ducts] = [
    await sitesOf(queries, projectId, content),
    await readFeatures(queries, 'duct', { projectId, crs, revision }),
  ];
  try {
    fiberProblem(
      resolveScenario({
        format: SCENARIO_FORMAT,
        crs,
        model: definition.model,
        parameters: definition.parameters,
        sites,
        ducts,
      }),
    );
    return null;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Refuses an edit that moves a built site, or after which built links that fitted the scenario no longer do. */
export async function assertBuiltPlantHolds(
  queries: Queries,
  scenario: { projectId: string; name: string },
  before: Content,
  after: Content,
): Promise<void> {
  const { projectId } = scenario;
  const fed = isAble(after.definition.model, 'FIBER') ? await fedSites(queries, projectId, after) : [];
  if (fed.length === 0) return;
  const refusal = (featureId: string | undefined, cause: string): InputError =>
    new InputError({
      code: 'BUILT_LINK',
      featureId,
      message: `Nothing was changed, since "${scenario.name}" has built plant here. ${cause}`,
    });
  const keys = fed.flatMap((site) => [site.id, ...feedsOf(site).map(({ parentId }) => parentId)]);
  const [was, now] = [
    await readFeatures(
      queries,
      'site',
      { projectId, crs: before.crs, revision: before.inventoryRevision },
      { keys },
    ),
    await readFeatures(
      queries,
      'site',
      { projectId, crs: after.crs, revision: after.inventoryRevision },
      { keys },
    ),
  ];
  const places = new Map(was.map(({ id, x, y }) => [id, `${x} ${y}`]));
  const moved = now.find(({ id, x, y }) => (places.get(id) ?? `${x} ${y}`) !== `${x} ${y}`);
  if (moved) throw refusal(moved.id, `${named(now, moved.id)} is built, so it cannot be moved.`);
  const misfit = await misfitOf(queries, projectId, after);
  // A scenario that was broken already must stay open to mending.
  if (misfit && !(await misfitOf(queries, projectId, before)))
    throw refusal(misfit.problems[0].featureId, misfit.message);
}
