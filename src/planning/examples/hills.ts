import { maxOf, minOf, sumOf } from '../collections.js';
import type { ScenarioFile } from '../scenario/scenario.js';
import { encodeHeights } from '../terrain/heights-codec.js';

const CELLS_A_SIDE = 96;
/** Around the sites, as a share of their extent. */
const MARGIN = 0.3;
const VALLEY_FLOOR_M = 210;
/** Each at a share of the way east and south, with a radius as a share of the side. */
const HILLS = [
  { east: 0.33, south: 0.62, radius: 0.13, heightM: 48 },
  { east: 0.66, south: 0.68, radius: 0.1, heightM: 34 },
  { east: 0.5, south: 0.14, radius: 0.16, heightM: 62 },
  { east: 0.9, south: 0.45, radius: 0.14, heightM: 45 },
  { east: 0.08, south: 0.28, radius: 0.12, heightM: 38 },
];

/** Puts invented hills under a scenario in longitude and latitude. */
export function withHills(file: ScenarioFile): ScenarioFile {
  const [[west, east], [south, north]] = (['x', 'y'] as const).map((axis) => {
    const [least, most] = [minOf(file.sites, (site) => site[axis]), maxOf(file.sites, (site) => site[axis])];
    return [least - MARGIN * (most - least), most + MARGIN * (most - least)];
  });
  const heightsM = Float32Array.from({ length: CELLS_A_SIDE ** 2 }, (_, cell) => {
    const [x, y] = [(cell % CELLS_A_SIDE) / CELLS_A_SIDE, Math.floor(cell / CELLS_A_SIDE) / CELLS_A_SIDE];
    const hillM = (hill: (typeof HILLS)[number]): number =>
      hill.heightM * Math.exp(-((x - hill.east) ** 2 + (y - hill.south) ** 2) / hill.radius ** 2);
    return VALLEY_FLOOR_M + sumOf(HILLS, hillM) + 1.5 * Math.sin(31 * x + 9 * y) * Math.cos(23 * y);
  });
  const side = CELLS_A_SIDE;
  const anchors: [number, number][] = [
    [0, side],
    [side, side],
    [0, 0],
    [side, 0],
  ];
  const box: [number, number, number, number] = [west, south, east, north];
  const grid = {
    source: 'Invented hills',
    columns: side,
    rows: side,
    box,
    anchors,
    heights: encodeHeights(heightsM),
  };
  return { ...file, terrain: { grids: [grid] } };
}
