// Collects the features of all files, in the result's coordinates.
import { converterBetween, type Point } from '../../planning/geometry/crs.js';
import { throwIfAny, type InputProblem } from '../../planning/input-error.js';
import { assertWithin } from '../limits.js';
import type { FileContent } from '../readers/read-file.js';
import { stemOf } from '../source.js';
import { normalised } from './columns.js';
import { gatherLayer, type Gathered, type Sourced } from './layer-features.js';
import type { LayerSetting } from './layer-fields.js';
import type { ImportOptions } from './options.js';
import type { ReportBuilder } from './report.js';

export type ReadFile = FileContent & { name: string };

/** A choice that matches nothing is a slip, and must not pass in silence. */
function assertChoicesUsed(files: readonly ReadFile[], options: ImportOptions): void {
  const layerNames = files.flatMap(({ name, layers }) => [
    ...layers.map((layer) => layer.name),
    name,
    name.replace(/^.*[\\/]/, ''),
    stemOf(name),
  ]);
  const columns = new Set(
    files.flatMap(({ layers }) =>
      layers.flatMap(({ features }) =>
        features.slice(0, 1000).flatMap(({ properties }) => Object.keys(properties)),
      ),
    ),
  );
  const unknown = (field: string, name: string, known: Iterable<string>): InputProblem[] =>
    [...known].some((one) => normalised(one) === normalised(name))
      ? []
      : [
          {
            code: 'NOT_FOUND',
            field,
            message: `${field} names "${name}", but the files have: ${[...new Set(known)].slice(0, 60).join(', ')}.`,
          },
        ];
  throwIfAny([
    ...(options.layers ?? []).flatMap(({ layer }) => unknown('layers', layer, layerNames)),
    ...Object.entries(options.columns ?? {}).flatMap(([field, name]) =>
      name && !['x', 'y', 'wkt'].includes(field) ? unknown(`columns.${field}`, name, columns) : [],
    ),
  ]);
}

export function gather(
  files: readonly ReadFile[],
  options: ImportOptions,
  crs: string,
  report: ReportBuilder,
  patternNamed: LayerSetting['patternNamed'],
): Gathered {
  assertChoicesUsed(files, options);
  const gathered: Gathered = { sites: [], ducts: [], links: [], boundary: [] };
  const problems: InputProblem[] = [];
  for (const file of files) {
    for (const layer of file.layers) {
      const label = file.layers.length > 1 ? `${file.name}, layer ${layer.name}` : file.name;
      gatherLayer(
        { layer, label, choices: options.columns ?? {}, report, problems, patternNamed },
        file,
        options,
        crs,
        gathered,
      );
    }
    if (!file.scenario) continue;
    const convert = converterBetween(file.scenario.crs, crs);
    const add = <Feature>(into: Sourced<Feature>[], features: readonly Feature[]): void =>
      features.forEach((feature, index) => into.push({ feature, origin: `${file.name}, item ${index + 1}` }));
    add(
      gathered.sites,
      file.scenario.sites.map((site) => ({ ...site, ...pointFields(convert([site.x, site.y])) })),
    );
    add(
      gathered.ducts,
      file.scenario.ducts?.map((duct) => ({ ...duct, coordinates: duct.coordinates.map(convert) })) ?? [],
    );
    add(gathered.links, file.scenario.links ?? []);
  }
  throwIfAny(problems);
  assertWithin(
    'features',
    gathered.sites.length + gathered.ducts.length + gathered.links.length,
    'The import',
  );
  return gathered;
}

const pointFields = ([x, y]: Point): { x: number; y: number } => ({ x, y });
