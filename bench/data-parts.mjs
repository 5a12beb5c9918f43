// Imports, GIS links and growth studies.
import { readFileSync } from 'node:fs';
import { range, sumOf } from '../dist/planning/collections.js';
import { generateTown } from '../dist/planning/examples/town.js';
import { Random } from '../dist/planning/search/random.js';
import { figure, percent, tenths } from './measure.mjs';
import { onServer, percentile95, row, scenarioOf, secondsOf, solve } from './server-parts.mjs';

/** A street grid of about 50 m, with one feature for each segment. */
export function ductGrid(segments) {
  const side = Math.ceil(Math.sqrt(segments / 2));
  const features = range(segments).map((index) => {
    const [column, line] = [(index >> 1) % side, Math.floor(index / 2 / side)];
    const coordinates = [
      [column, line],
      [column + (index % 2), line + 1 - (index % 2)],
    ].map(([x, y]) => [(1e5 + 7 * x) / 1e4, (5e6 + 45 * y) / 1e5]);
    return {
      type: 'Feature',
      properties: { id: `d${index}` },
      geometry: { type: 'LineString', coordinates },
    };
  });
  return JSON.stringify({ type: 'FeatureCollection', features });
}

async function latency(urls) {
  const seconds = [];
  for (const url of urls) {
    seconds.push(
      await secondsOf(async () => {
        const response = await fetch(url);
        if (!response.ok) throw new Error(`${url} answered ${response.status}.`);
        await response.arrayBuffer();
      }),
    );
  }
  return percentile95(seconds);
}

async function importing(api) {
  const seconds = [];
  for (const body of [1e5, 1e6].map(ductGrid))
    seconds.push(await secondsOf(() => api.importFile('ducts.geojson', body)));
  row('Import of 1,000,000 duct segments', `${tenths(seconds[1])} s`, `100,000: ${tenths(seconds[0])} s`);
}

async function gis(api) {
  const { id, bbox } = (await api.importFile('ducts.geojson', ductGrid(1e5))).project;
  const random = new Random(1);
  const place = () => [random.between(bbox[0], bbox[2]), random.between(bbox[1], bbox[3])];
  const tileAt = (zoom, [lon, lat]) =>
    [
      zoom,
      ...[lon / 360 + 0.5, 0.5 - Math.asinh(Math.tan((lat * Math.PI) / 180)) / 2 / Math.PI].map((share) =>
        Math.floor(share * 2 ** zoom),
      ),
    ].join('/');
  // Each tile is asked for once, so none comes from the cache.
  const tiles = new Set(
    range(300).map((index) => `${api.url}/tiles/projects/${id}/${tileAt(10 + (index % 7), place())}.pbf`),
  );
  const pages = range(100)
    .map(place)
    .map(
      ([x, y]) =>
        `${api.url}/ogc/projects/${id}/collections/ducts/items?limit=1000&bbox=${[x, y, x + 0.03, y + 0.02]}`,
    );
  const baseline = `/ready: ${await latency(range(100).map(() => `${api.url}/ready`))}`;
  row('A new tile of 100,000 ducts, zoom 10 to 16, 95th percentile', await latency(tiles), baseline);
  row('A page of 1,000 of them in a box, 95th percentile', await latency(pages), baseline);
}

async function curveInWords(api, input) {
  let job;
  const selection = '... on Job { costCurve { series { points { cost bound } } } }';
  const seconds = await secondsOf(
    async () => (job = await api.runJob('costCurve', { ...input, toGrowthRatio: 4 }, selection)),
  );
  const points = job.costCurve.series.flatMap((series) => series.points);
  if (points.some(({ cost }) => cost === null)) throw new Error('A point of the curve has no plan.');
  const meanOf = (value) => sumOf(points, value) / points.length;
  const [meanCost, meanGap] = [meanOf(({ cost }) => cost), meanOf(({ cost, bound }) => 1 - bound / cost)];
  return `${tenths(seconds)} s, mean cost ${figure(Math.round(meanCost))}, mean gap ${percent(meanGap)}`;
}

async function growth(api, { town }) {
  const file = town ? JSON.parse(readFileSync(town, 'utf8')) : generateTown();
  // Two scenarios, so that neither curve gains from the other's plans.
  const [scenarioId, otherId] = [await scenarioOf(api, file), await scenarioOf(api, file)];
  const baseline = `One solve: ${tenths(await secondsOf(() => solve(api, { scenarioId })))} s`;
  row('A ten-point curve from 1 to 4, in both modes', await curveInWords(api, { scenarioId }), baseline);
  row(
    'The same with a total limit of 115 s, and no earlier plan',
    await curveInWords(api, { scenarioId: otherId, totalTimeLimitSeconds: 115 }),
    '',
  );
  let job;
  const phases = [1, 2, 3].map((growthRatio) => ({ growthRatio, year: 3 * (growthRatio - 1) }));
  const selection =
    '... on Job { rollout { best { presentCost } buildAllNow { presentCost } stepByStep { presentCost } } }';
  const seconds = await secondsOf(
    async () => (job = await api.runJob('rollout', { scenarioId, phases, discountRate: 0.08 }, selection)),
  );
  const [best, now, blind] = Object.values(job.rollout).map((schedule) =>
    Math.round(schedule?.presentCost).toLocaleString('en'),
  );
  row(
    'A three-phase roll-out at 8%, and its present cost',
    `${tenths(seconds)} s, ${best}`,
    `All now: ${now}; blind: ${blind}`,
  );
}

export const DATA_PARTS = { import: onServer(importing), gis: onServer(gis), growth: onServer(growth) };
