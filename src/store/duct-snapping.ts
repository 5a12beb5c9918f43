import { snapDucts, type SnapNote } from '../formats/repair/snap-ducts.js';
import { maxOf, minOf } from '../planning/collections.js';
import { displayConverter, type Box } from '../planning/geometry/display.js';
import type { Duct } from '../planning/scenario/features.js';
import { builtDuctIds } from './built-plant.js';
import type { Queries } from './database/database.js';
import { featurePage, readFeatures } from './features.js';
import type { Project } from './generated/client.js';
import { inventoryOf } from './projects.js';

/** A degree of latitude is no shorter anywhere. */
const METRES_PER_DEGREE = 110_000;

function boxAround(ducts: readonly Duct[], crs: string, marginM: number): Box {
  const points = ducts.flatMap(({ coordinates }) => coordinates).map(displayConverter(crs));
  const [west, south, east, north] = [minOf, maxOf].flatMap((end) =>
    [0, 1].map((axis) => end(points, (point) => point[axis])),
  );
  const up = marginM / METRES_PER_DEGREE;
  const across = Math.min(180, up / Math.cos((Math.max(-south, north) * Math.PI) / 180));
  return [west - across, south - up, east + across, north + up];
}

/** The edit's ducts, with those that are `drawn` anew snapped to the network, and the stored ducts that they joined. */
export async function withSnapping(
  queries: Queries,
  project: Project,
  edit: {
    ducts: readonly Duct[];
    drawnIds: ReadonlySet<string>;
    deletedIds: readonly string[];
    toleranceM: number;
  },
): Promise<{ ducts: Duct[]; notes: SnapNote[] }> {
  const { drawnIds, toleranceM } = edit;
  const [drawn, others] = [true, false].map((isDrawn) =>
    edit.ducts.filter(({ id }) => drawnIds.has(id) === isDrawn),
  );
  if (drawn.length === 0) return { ducts: others, notes: [] };
  const inventory = inventoryOf(project);
  const gone = new Set([...drawnIds, ...edit.deletedIds]);
  const stored = await readFeatures(queries, 'duct', inventory, {
    box: boxAround(drawn, project.crs, toleranceM),
  });
  const near = new Map(
    [...stored, ...others].filter(({ id }) => !gone.has(id)).map((duct) => [duct.id, duct]),
  );
  const some = await featurePage(queries, 'duct', inventory, {}, { afterPosition: -1, count: gone.size + 1 });
  const { ducts, notes } = snapDucts(drawn, [...near.values()], {
    crs: project.crs,
    toleranceM,
    fixedIds: await builtDuctIds(queries, project),
    hasNetwork: some.some(({ feature }) => !gone.has(feature.id)),
  });
  return { ducts: [...new Map([...others, ...ducts].map((duct) => [duct.id, duct])).values()], notes };
}
