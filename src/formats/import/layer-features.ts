import { createHash } from 'node:crypto';
import type { Point } from '../../planning/geometry/crs.js';
import { canSend } from '../../planning/radio/terrain-losses.js';
import {
  SITE_ROLES,
  type Duct,
  type Link,
  type Site,
  type SiteRole,
} from '../../planning/scenario/features.js';
import { stemOf, type SourceFeature } from '../source.js';
import { LayerFields, type LayerSetting } from './layer-fields.js';
import { MastColumns } from './mast-columns.js';
import type { ImportOptions } from './options.js';
import { converterFor, drawnFeatures } from './placing.js';
import { pointInside } from './shapes.js';
import { roleInName } from './values.js';

/** A feature, and where it came from, as "masts.csv, row 4". */
export interface Sourced<Feature> {
  feature: Feature;
  origin: string;
}

export interface Gathered {
  sites: Sourced<Site>[];
  ducts: Sourced<Duct>[];
  links: Sourced<Link>[];
  /** Polygons, in the result's coordinates. */
  boundary: Point[][][];
}

/** The same place gets the same id in any file, so that importing again updates. */
function placeId(prefix: string, vertices: readonly Point[]): string {
  const text = vertices.map(([x, y]) => `${x.toFixed(7)} ${y.toFixed(7)}`).join();
  return `${prefix}-${createHash('sha256').update(text).digest('hex').slice(0, 10)}`;
}

function useOf({ layer }: LayerSetting, fileName: string, options: ImportOptions): string | undefined {
  const names = [layer.name, fileName, fileName.replace(/^.*[\\/]/, ''), stemOf(fileName)].map((name) =>
    name.toLowerCase(),
  );
  const chosen = names.flatMap(
    (name) => options.layers?.filter((choice) => choice.layer.toLowerCase() === name) ?? [],
  )[0]?.use;
  return (
    chosen ??
    (/^(boundary|aoi|layer_styles)$/i.test(layer.name)
      ? /styles/i.test(layer.name)
        ? 'SKIP'
        : 'BOUNDARY'
      : undefined)
  );
}

/** Adds a layer's features to `into`: points and polygons as sites, lines as ducts, and rows with two ends as links. */
export function gatherLayer(
  setting: LayerSetting,
  file: { name: string; format: string },
  options: ImportOptions,
  targetCrs: string,
  into: Gathered,
): void {
  const { layer, label, report } = setting;
  const use = useOf(setting, file.name, options);
  const summary = {
    file: file.name,
    format: file.format,
    name: layer.name,
    features: layer.features.length,
    sites: 0,
    ducts: 0,
    links: 0,
    columns: [] as string[],
  };
  report.layers.push(summary);
  if (use === 'SKIP') return;
  const drawn = drawnFeatures(setting);
  const convert = converterFor(setting, drawn, options, targetCrs);
  if (use === 'BOUNDARY')
    return void into.boundary.push(
      ...drawn.flatMap(({ shapes }) =>
        shapes.areas.flat().map((rings) => rings.map((ring) => ring.map(convert))),
      ),
    );

  const readers: Partial<Record<'site' | 'duct' | 'link', LayerFields>> = {};
  const fieldsOf = (kind: keyof typeof readers, source: SourceFeature): Record<string, unknown> =>
    (readers[kind] ??= new LayerFields(kind, setting)).read(source);
  const chosenRole = SITE_ROLES.find((role) => role === use);
  const layerRole = options.role ?? roleInName(layer.name) ?? roleInName(stemOf(file.name));
  const isExisting = use === 'EXISTING_DUCT' || (!use && /(?<!non.?)existing|as.?built/i.test(layer.name));
  const hasEnds = ['from', 'to'].every((field) =>
    [...new LayerFields('link', setting).columns.values()].some(([own]) => own === field),
  );
  let guessedRoles = 0;
  let masts: MastColumns | undefined;

  for (const { source, shapes } of drawn) {
    const origin = `${label}, row ${source.row}`;
    const places = [...shapes.points, ...shapes.areas.map(pointInside)].map(convert);
    const lines = shapes.lines.filter((line) => line.length > 1).map((line) => line.map(convert));
    const link = hasEnds && places.length === 0 ? fieldsOf('link', source) : {};
    if (link.from && link.to && (lines.length === 0 || 'pathLossDb' in link || 'lineOfSight' in link)) {
      const { attributes, ...feature } = link;
      summary.links += Math.sign(into.links.push({ feature: feature as Link, origin }));
      continue;
    }
    if (places.length + lines.length === 0)
      report.add('DROPPED', 'NO_GEOMETRY', `${origin} has no position, and was left out.`);
    const partId = (id: unknown, part: number, made: () => string): string =>
      typeof id === 'string' ? id + (part > 0 ? `#${part + 1}` : '') : made();
    places.forEach(([x, y], part) => {
      const { id, roles: own, ...fields } = fieldsOf('site', source);
      const guess: SiteRole | undefined = layerRole ?? ('demandMbps' in fields ? 'DEMAND' : undefined);
      const roles = chosenRole ? [chosenRole] : ((own as SiteRole[] | undefined) ?? [guess ?? 'STATION']);
      if (!chosenRole && !own && !guess) guessedRoles++;
      into.sites.push({
        feature: {
          id: partId(id, part, () => placeId(roles[0].toLowerCase(), [[x, y]])),
          roles,
          x,
          y,
          ...fields,
          ...(canSend({ roles }) && (masts ??= new MastColumns(setting)).read(source)),
        },
        origin,
      });
    });
    lines.forEach((coordinates, part) => {
      const { id, lengthM, ...fields } = fieldsOf('duct', source);
      // A stated length is the whole feature's, so its parts fall back on their drawn lengths.
      const own = {
        ...(isExisting && { existing: true }),
        ...fields,
        ...(lengthM !== undefined && lines.length === 1 && { lengthM: lengthM as number }),
      };
      into.ducts.push({
        feature: { id: partId(id, part, () => placeId('duct', coordinates)), coordinates, ...own },
        origin,
      });
    });
    summary.sites += places.length;
    summary.ducts += lines.length;
  }
  summary.columns = [
    ...new Set(
      Object.values(readers).flatMap(({ columns }) =>
        [...columns].map(([column, [field]]) => `${field}=${column}`),
      ),
    ),
    ...[...(masts?.columns ?? [])].map(([field, column]) => `${field}=${column}`),
  ];
  if (guessedRoles > 0)
    report.add(
      'NOTED',
      'ROLE_GUESSED',
      `${label}: nothing names the role of ${guessedRoles} sites, so they are STATION candidates. Give --role to change that.`,
    );
}
