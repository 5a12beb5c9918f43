import { range } from '../../src/planning/collections.js';
import { Random } from '../../src/planning/search/random.js';
import { at, osmXml } from './gis-files.js';

/** An extract that is drawn in metres. Ways share a node where they have the same corner. */
export class Extract {
  nodes = [];
  ways = [];
  ids = new Map();

  node(eastM, northM, tags = {}) {
    const position = at(eastM, northM).map((value) => Number(value.toFixed(7)));
    if (!this.ids.has(String(position)))
      this.ids.set(String(position), this.nodes.push({ id: this.nodes.length + 1, position, tags }));
    return this.ids.get(String(position));
  }

  way(places, tags) {
    return `w${this.ways.push({ refs: places.map((place) => this.node(...place)), tags })}`;
  }

  box(westM, southM, widthM, depthM, tags = { building: 'yes' }) {
    const [eastM, northM] = [westM + widthM, southM + depthM];
    const start = [westM, southM];
    return this.way([start, [eastM, southM], [eastM, northM], [westM, northM], start], tags);
  }

  streets(westM, columns, rows, stepM = 100) {
    const grid = range(rows + 1).map((row) =>
      range(columns + 1).map((column) => [westM + stepM * column, stepM * row]),
    );
    for (const line of [...grid, ...range(columns + 1).map((column) => grid.map((row) => row[column]))])
      this.way(line, { highway: 'residential' });
    return this;
  }

  get files() {
    return { 'town.osm': osmXml(this) };
  }
}

/** Large detached houses that are tagged as nothing more, eight to a block, and a garage or a shed behind every third. */
export function suburb(blocks, seed = 1) {
  const [random, extract] = [new Random(seed), new Extract().streets(0, blocks, blocks)];
  for (const lot of range(8 * blocks ** 2)) {
    const [westM, southM] = [25 * (lot % (4 * blocks)) + 2, 50 * Math.floor(lot / (4 * blocks)) + 8];
    extract.box(westM, southM, random.between(13, 21), random.between(11, 19));
    if (lot % 3 === 0) extract.box(westM, southM + 25, random.between(3, 7.5), random.between(3, 7.5));
  }
  return extract;
}

/** Blocks of five storeys, four buildings to a block, wall to wall. */
export function addCity(extract, westM, blocks) {
  for (const part of range(4 * blocks ** 2)) {
    const block = part >> 2;
    const [eastM, northM] = [
      100 * (block % blocks) + 30 * (part % 2),
      100 * Math.floor(block / blocks) + 15 * (part & 2),
    ];
    extract.box(westM + eastM + 20, northM + 20, 30, 30, { building: 'yes', 'building:levels': '5' });
  }
  return extract.streets(westM, blocks, blocks);
}
