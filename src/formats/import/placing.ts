// Checks a layer's geometry, and finds the way from its coordinates to the result's.
import { converterBetween, lonLatConverter, type Point } from '../../planning/geometry/crs.js';
import { InputError, throwIfAny } from '../../planning/input-error.js';
import { assertWithin } from '../limits.js';
import type { SourceFeature } from '../source.js';
import type { LayerSetting } from './layer-fields.js';
import type { ImportOptions } from './options.js';
import { shapesOf, type Shapes } from './shapes.js';

type Setting = Pick<LayerSetting, 'layer' | 'label' | 'problems'>;
type Drawn = { source: SourceFeature; shapes: Shapes };

const verticesOf = ({ points, lines, areas }: Shapes): Point[] =>
  [points, lines.flat(), areas.flat(3)].flat();

export function drawnFeatures({ layer, label, problems }: Setting): Drawn[] {
  let vertexCount = 0;
  return layer.features.flatMap((source) => {
    let shapes: Shapes;
    try {
      shapes = source.geometry ? shapesOf(source.geometry) : { points: [], lines: [], areas: [] };
    } catch {
      problems.push({
        code: 'INVALID_GEOMETRY',
        message: `${label}, row ${source.row}: the geometry is malformed.`,
      });
      return [];
    }
    assertWithin('vertices', (vertexCount += verticesOf(shapes).length), label);
    return [{ source, shapes }];
  });
}

/** A layer with no stated system is taken as WGS 84 only if its values can be degrees. */
export function converterFor(
  { layer, label }: Setting,
  drawn: readonly Drawn[],
  options: Pick<ImportOptions, 'crs'>,
  targetCrs: string,
): (point: Point) => Point {
  const stated = options.crs ?? layer.crs;
  const crs = stated ?? (targetCrs === 'local' ? 'local' : 'EPSG:4326');
  const toLonLat = lonLatConverter(crs);
  const isOnEarth = (point: Point): boolean => {
    try {
      const [longitude, latitude] = toLonLat?.(point) ?? [0, 0];
      return Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90;
    } catch {
      return false;
    }
  };
  const strays = drawn.flatMap(({ source, shapes }) =>
    verticesOf(shapes)
      .filter((point) => !isOnEarth(point))
      .slice(0, 1)
      .map((point) => ({ row: source.row, point })),
  );
  const isSwapped = ([x, y]: Point): boolean => crs === 'EPSG:4326' && isOnEarth([y, x]);
  if (!stated && strays.length > drawn.length / 2 && !strays.every(({ point }) => isSwapped(point))) {
    const message = `${label} states no coordinate system, and its values, such as ${strays[0].point.join(', ')}, are not degrees. Give it with --crs EPSG:n (the option crs).`;
    throw new InputError({ code: 'CRS_REQUIRED', field: 'crs', message });
  }
  throwIfAny(
    strays.map(({ row, point }) => ({
      code: isSwapped(point) ? 'SWAPPED_COORDINATES' : 'POSITION_OUT_OF_RANGE',
      message: `${label}, row ${row}: ${point.join(', ')} is not a position in ${crs}.${isSwapped(point) ? ' Latitude and longitude seem to be swapped.' : ''}`,
    })),
  );
  return converterBetween(crs, targetCrs);
}
