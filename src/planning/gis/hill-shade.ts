import type { Point } from '../geometry/crs.js';
import { displayBox, fromDisplayConverter, type Box } from '../geometry/display.js';
import type { Terrain } from '../scenario/terrain.js';
import { Relief } from '../terrain/relief.js';
import { centreOf, emptyValues, frameOver, sizeM, type MapGrid } from './map-grid.js';

const MOST_CELLS = 300_000;
/** A town's slopes are gentle, and would hardly show at their true steepness. */
const EXAGGERATION = 2.5;
/** From the north-west and 45° up, as maps are lit by custom: east, north and up. */
const SUN = [-0.5, 0.5, Math.SQRT1_2];

/** In display coordinates. */
export function terrainBox({ grids }: Terrain, crs: string): Box {
  const sides = [0, 1, 2, 3].map((side) =>
    (side < 2 ? Math.min : Math.max)(...grids.map(({ box }) => box[side])),
  );
  return displayBox(crs, sides as Box);
}

/** How much brighter than level ground each cell is lit, from -1 to 1. */
export function hillShade(terrain: Terrain, crs: string): MapGrid {
  // A terrain is placed by longitude and latitude whatever the scenario's system, unless that is local.
  const ownCrs = crs === 'local' ? crs : 'EPSG:4326';
  const [relief, box, fromDisplay] = [
    new Relief(terrain, ownCrs),
    terrainBox(terrain, crs),
    fromDisplayConverter(ownCrs),
  ];
  const [widthM, heightM] = sizeM(box);
  const frame = frameOver(box, Math.max(relief.cellM, Math.sqrt((widthM * heightM) / MOST_CELLS)));
  const { columns, rows, cellM } = frame;
  const placeOf = (cell: number): Point =>
    fromDisplay(centreOf(frame, cell % columns, Math.floor(cell / columns)));
  const groundM = Float32Array.from(
    { length: columns * rows },
    (_, cell) => relief.spotAt(placeOf(cell)).groundM,
  );
  const values = emptyValues(frame);
  for (let row = 1; row < rows - 1; row++) {
    for (let cell = row * columns + 1; cell < (row + 1) * columns - 1; cell++) {
      const east = (EXAGGERATION * (groundM[cell + 1] - groundM[cell - 1])) / (2 * cellM);
      const north = (EXAGGERATION * (groundM[cell - columns] - groundM[cell + columns])) / (2 * cellM);
      const light = (SUN[2] - SUN[0] * east - SUN[1] * north) / Math.hypot(east, north, 1);
      values[cell] = Math.max(-1, light / SUN[2] - 1);
    }
  }
  return { ...frame, values };
}
