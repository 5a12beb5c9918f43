// npm run bench:server -- [PART...] measures the running server, on a throwaway PostgreSQL from Debian's packages.
import { readFileSync } from 'node:fs';
import { program } from 'commander';
import { range } from '../dist/planning/collections.js';
import { relayCapacityCase } from '../dist/planning/examples/cells.js';
import { EXAMPLE_TOWN, generateTown } from '../dist/planning/examples/town.js';
import { Random } from '../dist/planning/search/random.js';
import { table, tenths } from './measure.mjs';
import { withFiwi, withFolder, withPostgres } from './processes.mjs';

const TREE = `query ($id: ID!) { plan(id: $id) { objective costBreakdown { category cost } pon { olts { ports { child { ...Node
  ... on Splitter { children { ...Node ... on Splitter { children { ...Node } } } } } } } } } }
  fragment Node on PonNode { ... on Splitter { ratio site { name } } ... on Station { site { name } path { lengthM lossDb } } }`;

program
  .argument('[parts...]', 'import, gis, load, workers, memory, growth or start; the default is all')
  .option('--town <file>', 'the scenario for growth, in place of the example town')
  .parse();
const row = table('Measure', 'Result', 'Baseline');

async function secondsOf(work) {
  const startedMs = performance.now();
  await work();
  return (performance.now() - startedMs) / 1000;
}

const percentile95 = (seconds) =>
  `${Math.round(1000 * seconds.sort((a, b) => a - b)[Math.floor(0.95 * seconds.length)])} ms`;
const scenarioOf = async (api, file) => (await api.importFile('a.json', JSON.stringify(file))).scenario.id;
const solve = async (api, input) =>
  (await api.runJob('solve', input, '... on Job { plan { id stations { totalCount } } }')).plan;

/** A street grid of about 50 m, with one feature for each segment. */
function ductGrid(segments) {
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

const SERVER_PARTS = {
  async import(api) {
    const seconds = [];
    for (const body of [1e5, 1e6].map(ductGrid))
      seconds.push(await secondsOf(() => api.importFile('ducts.geojson', body)));
    row('Import of 1,000,000 duct segments', `${tenths(seconds[1])} s`, `100,000: ${tenths(seconds[0])} s`);
  },

  async gis(api) {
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
  },

  async load(api, { databaseUrl, readLog }) {
    const large = generateTown(
      Object.fromEntries(Object.entries(EXAMPLE_TOWN).map(([key, count]) => [key, 4 * count])),
    );
    const [smallId, largeId] = [await scenarioOf(api, generateTown()), await scenarioOf(api, large)];
    const plans = [
      await solve(api, { scenarioId: smallId }),
      await solve(api, { scenarioId: largeId, timeLimitSeconds: 8 }),
    ];
    const read = async () => {
      const seconds = [];
      await Promise.all(
        range(50).map(async () => {
          for (const turn of range(30))
            seconds.push(await secondsOf(() => api.ask(TREE, { id: plans[turn % 2].id })));
        }),
      );
      return percentile95(seconds);
    };
    await read();
    const idle = await read();
    const { id } = await api.runJob('solve', { scenarioId: largeId, seed: 2 }, '... on Job { id }', 1);
    const busy = await read();
    const { status } = await api.ask(`{ job(id: "${id}") { status } }`);
    await api.ask(`mutation { cancelJob(id: "${id}", waitSeconds: 60) { __typename } }`);
    row(
      `50 clients reading whole trees beside a solve (${status}), 95th percentile`,
      busy,
      `No solve: ${idle}`,
    );

    const counts = [];
    const logging = new URL(databaseUrl);
    logging.searchParams.set('options', '-c log_statement=all');
    await withFiwi(['serve'], { DATABASE_URL: logging.href, FIWI_JOB_SLOTS: '0' }, async (cold) => {
      for (const plan of plans) {
        const before = readLog().length;
        await cold.ask(TREE, { id: plan.id });
        counts.push(
          `${plan.stations.totalCount} stations: ${
            readLog()
              .slice(before)
              .match(/LOG: +(execute|statement)/g).length
          }`,
        );
      }
    });
    row('SQL statements for a whole tree, with nothing cached', counts[1], counts[0]);
  },

  async memory(api) {
    const scenarioId = await scenarioOf(api, relayCapacityCase());
    const sizesMb = [];
    for (const seed of range(250, 1)) {
      await solve(api, { scenarioId, seed });
      if (seed % 50 === 0) sizesMb.push(api.residentMb());
    }
    row(
      'Resident MB after 100, 150, 200 and 250 solves',
      sizesMb.slice(1).join(', '),
      `After 50: ${sizesMb[0]}`,
    );
  },

  async growth(api) {
    const { town } = program.opts();
    const scenarioId = await scenarioOf(api, town ? JSON.parse(readFileSync(town, 'utf8')) : generateTown());
    const baseline = `One solve: ${tenths(await secondsOf(() => solve(api, { scenarioId })))} s`;
    let job;
    const curveSeconds = await secondsOf(
      async () =>
        (job = await api.runJob('costCurve', { scenarioId, toGrowthRatio: 4 }, '... on Job { status }')),
    );
    row(
      `A ten-point curve from 1 to 4, in both modes (${job.status})`,
      `${tenths(curveSeconds)} s`,
      baseline,
    );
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
  },
};

const OTHER_PARTS = {
  workers: () =>
    withPostgres((DATABASE_URL) =>
      withFiwi(['serve'], { DATABASE_URL, FIWI_JOB_SLOTS: '0' }, async (api) => {
        const withWorker = (work) => withFiwi(['worker'], { DATABASE_URL, FIWI_JOB_SLOTS: '1' }, work);
        const growthRatios = range(10).map((step) => 2 - step / 10);
        const sweep = async () => {
          const scenarioId = await scenarioOf(api, generateTown());
          return secondsOf(() => api.runJob('sweep', { scenarioId, growthRatios }, '__typename'));
        };
        const [one, two] = [await withWorker(sweep), await withWorker(() => withWorker(sweep))];
        row(
          'A sweep of 10 points on two workers',
          `${tenths(two)} s, ${(one / two).toFixed(2)} times as fast`,
          `One: ${tenths(one)} s`,
        );
      }),
    ),

  start: () =>
    withFolder(async (FIWI_DATA_DIR) => {
      const start = () => {
        const startedMs = performance.now();
        return withFiwi(['serve', '--example'], { FIWI_DATA_DIR }, () =>
          tenths((performance.now() - startedMs) / 1000),
        );
      };
      const first = await start();
      row('A later start on the embedded database', `${await start()} s`, `The first: ${first} s`);
    }),
};

for (const name of program.args.length > 0
  ? program.args
  : Object.keys({ ...SERVER_PARTS, ...OTHER_PARTS })) {
  if (!SERVER_PARTS[name]) await OTHER_PARTS[name]();
  else
    await withPostgres((databaseUrl, readLog) =>
      withFiwi(['serve'], { DATABASE_URL: databaseUrl }, (api) =>
        SERVER_PARTS[name](api, { databaseUrl, readLog }),
      ),
    );
}
