// Checks a layer's geometry, and moves it from its own coordinates to the result's.
import { assertCrsName, converterBetween, inexactness, type Point } from '../../planning/geometry/crs.js';
import { InputError, throwIfAny, type InputProblem } from '../../planning/input-error.js';
import { assertWithin } from '../limits.js';
import { crsName, transformed, WGS84 } from '../readers/transform.js';
import type { SourceFeature, SourceLayer } from '../source.js';
import { shapesOf, type Shapes } from './shapes.js';

export interface Drawn {
  source: SourceFeature;
  shapes: Shapes;
}

const verticesOf = ({ points, lines, areas }: Shapes): Point[] =>
  lines.length + areas.length === 0 ? points : [points, lines.flat(), areas.flat(3)].flat();

const isOnEarth = ([longitude, latitude]: Point): boolean =>
  Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90;

/** The features of a layer, with vertices of their own that may be moved. */
export class DrawnLayer {
  readonly features: Drawn[] = [];

  constructor(
    private readonly layer: SourceLayer,
    private readonly label: string,
  ) {
    const problems: InputProblem[] = [];
    let vertexCount = 0;
    for (const source of layer.features) {
      try {
        const shapes = source.geometry ? shapesOf(source.geometry) : { points: [], lines: [], areas: [] };
        this.features.push({ source, shapes });
        vertexCount += verticesOf(shapes).length;
      } catch {
        problems.push({
          code: 'INVALID_GEOMETRY',
          message: `${label}, row ${source.row}: the geometry is malformed.`,
        });
      }
      assertWithin('vertices', vertexCount, label);
    }
    throwIfAny(problems);
  }

  get hasVertices(): boolean {
    return this.features.some(({ shapes }) => verticesOf(shapes).length > 0);
  }

  /** Whether most of its values can be degrees, in either order. */
  get looksLikeDegrees(): boolean {
    const canBe = ([x, y]: Point): boolean => isOnEarth([x, y]) || isOnEarth([y, x]);
    return (
      2 * this.features.filter(({ shapes }) => verticesOf(shapes).every(canBe)).length >= this.features.length
    );
  }

  /** `given` replaces the layer's own system. Returns a warning if the system is known to be inexact. */
  async place(given: string | undefined, targetCrs: string): Promise<string | null> {
    if (given) assertCrsName(given);
    const stated = given ?? this.layer.crs;
    const crs = stated ?? (targetCrs === 'local' ? 'local' : WGS84);
    const vertices = this.features.flatMap(({ shapes }) => verticesOf(shapes));
    if (vertices.length === 0 || (crs === 'local' && targetCrs === 'local')) return null;
    if (crs === 'local' || targetCrs === 'local') converterBetween(crs === 'local' ? crs : WGS84, targetCrs);
    if (!stated && !this.looksLikeDegrees) {
      const message = `${this.label} states no coordinate system, and its values, such as ${vertices.find((point) => !isOnEarth(point))?.join(', ')}, are not degrees. Give it with --crs EPSG:n (the option crs).`;
      throw new InputError({ code: 'CRS_REQUIRED', field: 'crs', message });
    }
    const lonLats = await transformed(vertices, crs, WGS84);
    if (!lonLats.every(isOnEarth))
      this.refuseStrays(new Set(vertices.filter((_, index) => !isOnEarth(lonLats[index]))), crs);
    if (crsName(crs) === targetCrs) return null;
    // The project's own converter, so that its map shows each place where PROJ put it.
    const toTarget = converterBetween(WGS84, targetCrs);
    vertices.forEach((vertex, index) => ([vertex[0], vertex[1]] = toTarget(lonLats[index])));
    return inexactness(crsName(crs), 'importOffM');
  }

  private refuseStrays(strays: ReadonlySet<Point>, crs: string): void {
    const problems = this.features.flatMap(({ source, shapes }) => {
      const point = verticesOf(shapes).find((vertex) => strays.has(vertex));
      if (!point) return [];
      const isSwapped = crs === WGS84 && isOnEarth([point[1], point[0]]);
      const message = `${this.label}, row ${source.row}: ${point.join(', ')} is not a position in ${crsName(crs)}.${isSwapped ? ' Latitude and longitude seem to be swapped.' : ''}`;
      return { code: isSwapped ? 'SWAPPED_COORDINATES' : 'POSITION_OUT_OF_RANGE', message };
    });
    throwIfAny(problems);
  }
}
