import { groupBy, sortedBy } from '../../planning/collections.js';
import type { Point } from '../../planning/geometry/crs.js';
import { groundOf } from '../../planning/geometry/ground.js';
import type { Duct, Site } from '../../planning/scenario/features.js';
import type { Sourced } from './layer-features.js';
import { jointAzimuths, withSectorsJoined } from './mast-columns.js';
import type { ReportBuilder } from './report.js';

const LEAST_STRAY_M = 50_000;
/** A stray lies this many times farther from the middle than most others do. */
const STRAY_FACTOR = 20;

export const placeOf = (feature: Site | Duct): Point =>
  'x' in feature ? [feature.x, feature.y] : feature.coordinates[0];

const originsOf = (group: readonly Sourced<unknown>[]): string =>
  group
    .slice(0, 6)
    .map(({ origin }) => origin)
    .join('; ') + (group.length > 6 ? ` and ${group.length - 6} more` : '');

/** The first site's values win, roles and azimuths are joined, and demands add up. */
function mergedSite(group: readonly Sourced<Site>[]): Sourced<Site> {
  const sites = group.map(({ feature }) => feature);
  const feature = Object.assign({}, ...sites.toReversed(), {
    roles: [...new Set(sites.flatMap(({ roles }) => roles))],
  }) as Site;
  if (feature.azimuthsDeg) feature.azimuthsDeg = jointAzimuths(sites) ?? feature.azimuthsDeg;
  for (const field of ['demandMbps', 'uplinkMbps'] as const) {
    if (feature[field] !== undefined)
      feature[field] = sites.reduce((sum, site) => sum + (site[field] ?? 0), 0);
  }
  return { feature, origin: group[0].origin };
}

/** Repeats get a suffix such as "#2", so that nothing is lost. With `merge`, they become one. */
export function withUniqueIds<Feature extends Site | Duct>(
  all: readonly Sourced<Feature>[],
  merge: ((group: Sourced<Feature>[]) => Sourced<Feature>) | null,
  report: ReportBuilder,
): Sourced<Feature>[] {
  const byId = groupBy(all, ({ feature }) => feature.id);
  const taken = new Set(byId.keys());
  return [...byId].flatMap(([id, group]) => {
    if (group.length === 1) return group;
    const outcome = merge
      ? 'They were merged.'
      : 'The later ones got a suffix. Give --merge-duplicates to merge them.';
    report.add(
      merge ? 'MERGED' : 'FLAGGED',
      'REPEATED_ID',
      `The id "${id}" is repeated: ${originsOf(group)}. ${outcome}`,
      [id],
      placeOf(group[0].feature),
    );
    if (merge) return [merge(group)];
    let number = 1;
    return group.map((entry, index) => {
      while (index > 0 && taken.has(`${id}#${number + 1}`)) number++;
      return index === 0 ? entry : { ...entry, feature: { ...entry.feature, id: `${id}#${++number}` } };
    });
  });
}

/** Returns the sites, and for each id that a merge removed, the id that took its place. */
export function distinctSites(
  all: readonly Sourced<Site>[],
  merges: boolean,
  report: ReportBuilder,
): { sites: Sourced<Site>[]; heirs: Map<string, string> } {
  const unique = withUniqueIds(withSectorsJoined(all, report), merges ? mergedSite : null, report);
  const heirs = new Map<string, string>();
  const byPlace = [...groupBy(unique, ({ feature }) => `${feature.x} ${feature.y}`).values()];
  for (const group of byPlace.filter(({ length }) => length > 1)) {
    const ids = group.map(({ feature }) => feature.id);
    const outcome = merges ? 'They were merged.' : 'All were kept.';
    report.add(
      merges ? 'MERGED' : 'FLAGGED',
      'SAME_POSITION',
      `${group.length} sites stand at one position: ${originsOf(group)}. ${outcome}`,
      ids.slice(0, 50),
      placeOf(group[0].feature),
    );
    if (merges) for (const id of ids) heirs.set(id, ids[0]);
  }
  return { sites: merges ? byPlace.map(mergedSite) : unique, heirs };
}

/** Flags features far from the rest. `anchors` are places that are trusted, such as a project's own. */
export function flagStrays(
  all: readonly Sourced<Site | Duct>[],
  anchors: readonly Point[],
  crs: string,
  report: ReportBuilder,
): void {
  const ground = groundOf(crs);
  const stride = Math.ceil(all.length / 2000);
  const sample =
    anchors.length > 0
      ? anchors
      : all.filter((_, index) => index % stride === 0).map(({ feature }) => placeOf(feature));
  if (sample.length < (anchors.length > 0 ? 1 : 3)) return;
  const quantile = (values: number[], share: number): number =>
    sortedBy(values, Number)[Math.floor(share * (values.length - 1))];
  const middle = ground.position([
    quantile(
      sample.map(([x]) => x),
      0.5,
    ),
    quantile(
      sample.map(([, y]) => y),
      0.5,
    ),
  ]);
  const awayM = (point: Point): number => ground.distanceM(middle, ground.position(point));
  const limitM = Math.max(LEAST_STRAY_M, STRAY_FACTOR * quantile(sample.map(awayM), 0.7));
  for (const { feature, origin } of all) {
    const [x, y] = placeOf(feature);
    if (awayM([x, y]) <= limitM) continue;
    const isSwapped = crs === 'EPSG:4326' && awayM([y, x]) <= limitM;
    const message = `${origin} is ${Math.round(awayM([x, y]) / 1000)} km from the others.${isSwapped ? ' Latitude and longitude seem to be swapped.' : ''}`;
    report.add(
      'FLAGGED',
      isSwapped ? 'SWAPPED_COORDINATES' : 'FAR_FROM_OTHERS',
      message,
      [feature.id],
      [x, y],
    );
  }
}
