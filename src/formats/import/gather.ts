// Collects the features of all files, in the result's coordinates.
import { converterBetween, type Point } from '../../planning/geometry/crs.js';
import { throwIfAny, type InputProblem } from '../../planning/input-error.js';
import type { ScenarioFile } from '../../planning/scenario/scenario.js';
import { assertWithin } from '../limits.js';
import type { FileContent } from '../readers/file-content.js';
import { LayerImport, type Gathered, type Sourced } from './layer-features.js';
import { columnNames, type LayerSetting } from './layer-fields.js';
import { chosenFor, fileNames, isSameName, namesOf } from './layer-names.js';
import { crsScope, roleScope } from './option-scope.js';
import type { ImportOptions } from './options.js';
import { withOwnLayers } from './own-exports.js';
import type { ReportBuilder } from './report.js';

export type ReadFile = FileContent & { name: string };

export interface GatherSetting extends Pick<LayerSetting, 'patternNamed'> {
  options: ImportOptions;
  /** The result's. */
  crs: string;
  report: ReportBuilder;
  /** Whether a raster has no system of its own. */
  rasterLacksCrs: boolean;
}

/** A choice that matches nothing is a slip, and must not pass in silence. */
function assertChoicesUsed(files: readonly ReadFile[], options: ImportOptions): void {
  const layerNames = files.flatMap(({ name, layers, rasters = [] }) => [
    ...layers.flatMap((layer) => namesOf(layer, name)),
    ...[name, ...rasters.map((raster) => raster.name)].flatMap(fileNames),
  ]);
  const columns = (): string[] =>
    files.flatMap(({ layers }) =>
      layers.flatMap((layer) => [
        ...columnNames(layer),
        ...(layer.placeColumns ?? []).map(([, name]) => name),
      ]),
    );
  const unknown = (field: string, name: string, known: readonly string[]): InputProblem[] =>
    known.some((one) => isSameName(one, name))
      ? []
      : [
          {
            code: 'NOT_FOUND',
            field,
            message: `${field} names "${name}", but the files have: ${[...new Set(known)].slice(0, 60).join(', ')}.`,
          },
        ];
  const hasTables = files.some(({ layers }) => layers.some(({ placeColumns }) => placeColumns?.length));
  throwIfAny([
    ...(options.layers ?? []).flatMap(({ layer }) => unknown('layers', layer, layerNames)),
    ...Object.entries(options.columns ?? {}).flatMap(([field, name]) =>
      name && (hasTables || !['x', 'y', 'wkt'].includes(field))
        ? unknown(`columns.${field}`, name, columns())
        : [],
    ),
  ]);
}

function addScenario(into: Gathered, scenario: ScenarioFile, fileName: string, crs: string): void {
  const convert = converterBetween(scenario.crs, crs);
  const pointFields = ([x, y]: Point): { x: number; y: number } => ({ x, y });
  const add = <Feature>(list: Sourced<Feature>[], features: readonly Feature[] = []): void =>
    features.forEach((feature, index) =>
      list.push({ feature, origin: `${fileName}, item ${index + 1}`, layer: { name: fileName } }),
    );
  add(
    into.sites,
    scenario.sites.map((site) => ({ ...site, ...pointFields(convert([site.x, site.y])) })),
  );
  add(
    into.ducts,
    scenario.ducts?.map((duct) => ({ ...duct, coordinates: duct.coordinates.map(convert) })),
  );
  add(into.links, scenario.links);
}

export async function gather(
  given: readonly ReadFile[],
  { options, crs, report, patternNamed, rasterLacksCrs }: GatherSetting,
): Promise<Gathered> {
  const files = given.map((file) => ({ ...file, layers: withOwnLayers(file.layers) }));
  assertChoicesUsed(files, options);
  const gathered: Gathered = { sites: [], ducts: [], links: [], boundary: [] };
  const problems: InputProblem[] = [];
  const imports = files.flatMap((file) =>
    file.layers.map((layer) => {
      const label = file.layers.length > 1 ? `${file.name}, layer ${layer.name}` : file.name;
      for (const { action, code, message } of layer.remarks ?? [])
        report.add(action, code, `${label}: ${message}`);
      return new LayerImport(
        { layer, label, choices: options.columns ?? {}, report, problems, patternNamed },
        file,
        options,
      );
    }),
  );
  const [withCrs, withRole] = [
    crsScope(imports, options, rasterLacksCrs, report),
    roleScope(imports, options, report),
  ];
  for (const file of files) {
    for (const layer of imports.filter((one) => one.file === file)) {
      const warning = await layer.drawn.place(
        chosenFor('crs', layer.names, options) ?? (withCrs.has(layer) ? options.crs : undefined),
        crs,
      );
      if (warning) report.add('FLAGGED', 'CRS_INEXACT', `${layer.setting.label}: ${warning}`);
      layer.gatherInto(gathered, withRole.has(layer) ? options.role : undefined);
    }
    if (file.scenario) addScenario(gathered, file.scenario, file.name, crs);
  }
  throwIfAny(problems);
  assertWithin(
    'features',
    gathered.sites.length + gathered.ducts.length + gathered.links.length,
    'The import',
  );
  return gathered;
}
