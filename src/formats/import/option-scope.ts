// --crs and --role fill in where files lack a system or a role. Only where none does, they override.
import { listed } from '../../planning/wording.js';
import { crsName } from '../readers/transform.js';
import { ROLE_BASES, type LayerImport } from './layer-features.js';
import { chosenFor } from './layer-names.js';
import type { ImportOptions } from './options.js';
import type { ReportBuilder } from './report.js';

const labelsOf = (layers: readonly LayerImport[]): string =>
  listed(layers.map(({ setting }) => setting.label));

/** The layers that get the option `crs`. `isNeededElsewhere` says that a raster has no system. */
export function crsScope(
  layers: readonly LayerImport[],
  options: ImportOptions,
  isNeededElsewhere: boolean,
  report: ReportBuilder,
): Set<LayerImport> {
  const { crs } = options;
  const open = layers.filter(({ names, drawn }) => drawn.hasVertices && !chosenFor('crs', names, options));
  if (!crs || crs === 'local') return new Set(crs ? open : []);
  const unstated = open.filter(({ setting }) => !setting.layer.crs);
  // Degrees with no system are WGS 84, in GeoJSON by its standard.
  const inMapUnits = unstated.filter(({ drawn }) => !drawn.looksLikeDegrees);
  const lacking =
    inMapUnits.length > 0 || isNeededElsewhere
      ? inMapUnits
      : unstated.filter(({ file }) => !file.format.startsWith('GeoJSON'));
  if (lacking.length > 0 || isNeededElsewhere) {
    const others = open.filter((layer) => !lacking.includes(layer));
    if (others.length > 0)
      report.add(
        'NOTED',
        'CRS_KEPT',
        `${crs} is only for the files that lack a coordinate system, and not for ${labelsOf(others)}. --crs FILE=${crs} forces it on one.`,
      );
    return new Set(lacking);
  }
  for (const { setting } of open) {
    const stated = crsName(setting.layer.crs ?? 'EPSG:4326');
    if (stated !== crs)
      report.add(
        'FLAGGED',
        'CRS_OVERRIDDEN',
        `${setting.label} is in ${stated} by its own account, and was read as ${crs}, as asked.`,
      );
  }
  return new Set(open);
}

/** The layers that get the option `role`: those whose own rests on least. */
export function roleScope(
  layers: readonly LayerImport[],
  { role }: ImportOptions,
  report: ReportBuilder,
): Set<LayerImport> {
  if (!role) return new Set();
  const bases = layers.map(({ roleBasis }) => roleBasis);
  const weakest = ROLE_BASES.find((basis) => bases.includes(basis));
  const scope = layers.filter((_, index) => weakest && bases[index] === weakest);
  if (!weakest)
    report.add(
      'NOTED',
      'ROLE_NOT_USED',
      `Every site has a role of its own, so ${role} went to none. --role FILE=${role} forces it on one file.`,
    );
  else if (weakest !== 'nothing')
    report.add(
      'NOTED',
      'ROLE_OVERRIDDEN',
      `No file lacks a role, so ${role} replaces the one that ${weakest} suggests in ${labelsOf(scope)}.`,
    );
  return new Set(scope);
}
