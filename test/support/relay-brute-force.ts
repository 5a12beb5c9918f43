// The relay models' optima by trying everything. Only the link table is shared with the solvers.
import { range } from '../../src/planning/collections.js';
import { Random } from '../../src/planning/search/random.js';
import { heard, PLAIN_RADIO, scenario, site } from './scenarios.js';

const efficiency = (snr) => Math.min(20, Math.log2(1 + snr));
const withRole = (file, role) => file.sites.filter(({ roles }) => roles.includes(role));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const subsets = (items) => items.reduce((all, item) => all.flatMap((one) => [one, [...one, item]]), [[]]);

function snrTable(file) {
  return (a, b) => {
    const link = file.links.find(
      ({ from, to }) => (from === a.id && to === b.id) || (from === b.id && to === a.id),
    );
    return link ? 10 ** ((100 - link.pathLossDb) / 10) : 0;
  };
}

const allowedSets = (sites) =>
  subsets(sites.filter(({ state }) => state !== 'FORBIDDEN')).filter((open) =>
    sites.every((one) => one.state !== 'REQUIRED' || open.includes(one)),
  );

/** The best θ by ternary search. */
export function searchedSnr(a, b, c) {
  const snrAt = (theta) => Math.min(theta * a, b + c + 2 * Math.sqrt((1 - theta) * b * c));
  let [low, high] = [0, 1];
  for (let step = 0; step < 200; step++) {
    const [left, right] = [low + (high - low) / 3, high - (high - low) / 3];
    if (snrAt(left) < snrAt(right)) low = left;
    else high = right;
  }
  return snrAt(low);
}

export function tinyRelayCase(model, seed) {
  const random = new Random(seed);
  const place = () => [random.below(3000), random.below(3000)];
  const state = () =>
    random.pick([undefined, undefined, undefined, undefined, undefined, undefined, 'FORBIDDEN', 'REQUIRED']);
  const isCoverage = model === 'COVERAGE';
  const nodes = [
    ...(isCoverage ? [] : [site('base', 'BASE', 1500, 1500)]),
    ...range(5).map((index) =>
      site(`r${index}`, isCoverage ? ['STATION', 'RELAY'] : 'RELAY', ...place(), {
        cost: random.below(3),
        state: state(),
      }),
    ),
  ];
  const mostMbps = { RELAY_CAPACITY: 6, RELAY_CHAINS: 40, MESH: 0.2, COVERAGE: 1 }[model];
  const demands = range(5).map((index) =>
    site(`d${index}`, 'DEMAND', ...place(), {
      demandMbps: random.between(0.3, 1) * mostMbps,
      weight: 1 + random.below(9),
    }),
  );
  const links = nodes.flatMap((from, index) =>
    [...nodes.slice(index + 1), ...demands].map((to) =>
      heard(from.id, to.id, 2 ** random.between(-3, from.id === 'base' && to.demandMbps ? 2 : 7)),
    ),
  );
  const cooperation = seed % 3 > 0;
  const parameters = {
    radio: PLAIN_RADIO,
    relayCapacity: { relays: 2, cooperation, goal: seed % 2 ? 'MOST_CAPACITY' : 'MOST_HEADROOM' },
    relayChains: { cooperation, maxRelaysPerChain: 1 + (seed % 3) },
    mesh: { minSnrDb: 9, channels: 2, interferenceRangeM: 1300, backboneRangeM: 1500 },
    coverage: {
      goal: ['LEAST_COST', 'MOST_POINTS', 'MOST_WEIGHT'][seed % 3],
      budget: 16,
      stationCost: 10,
      relayCost: 3,
      demandThresholdDbm: -88,
      relayThresholdDbm: -92,
    },
  };
  return JSON.parse(JSON.stringify(scenario(model, [...nodes, ...demands], parameters, { links })));
}

function mostCapacity(file) {
  const [snr, [base], { relays, cooperation, goal }] = [
    snrTable(file),
    withRole(file, 'BASE'),
    file.parameters.relayCapacity,
  ];
  const values = allowedSets(withRole(file, 'RELAY'))
    .filter((open) => open.length <= relays)
    .map((open) => {
      const subscribers = withRole(file, 'DEMAND');
      const rates = subscribers.map((to) => {
        const through = (relay) => {
          const [a, b, c] = [snr(base, relay), snr(base, to), snr(relay, to)];
          return cooperation ? efficiency(searchedSnr(a, b, c)) : 1 / (1 / efficiency(a) + 1 / efficiency(c));
        };
        return Math.max(efficiency(snr(base, to)), ...open.map(through));
      });
      const neededMHz = sum(subscribers.map(({ demandMbps }, index) => demandMbps / rates[index]));
      if (neededMHz > 10) return -Infinity;
      if (goal === 'MOST_HEADROOM') return 10 / neededMHz;
      return sum(subscribers.map(({ demandMbps }) => demandMbps)) + (10 - neededMHz) * Math.max(...rates);
    });
  return Math.max(...values);
}

const leastRelayCost = (file, works) =>
  Math.min(
    ...allowedSets(withRole(file, 'RELAY'))
      .filter(works)
      .map((open) => sum(open.map(({ cost }) => 1 + cost))),
  );

function cheapestChains(file) {
  const [snr, [base], { maxRelaysPerChain, cooperation }] = [
    snrTable(file),
    withRole(file, 'BASE'),
    file.parameters.relayChains,
  ];
  const rateOf = (path) => {
    const hops = range(path.length - 1, 1);
    if (!cooperation) return 1 / sum(hops.map((j) => 1 / efficiency(snr(path[j - 1], path[j]))));
    const heardAt = (j) =>
      sum(range(j, 1).map((k) => sum(range(k).map((i) => Math.sqrt(snr(path[i], path[j])))) ** 2));
    return efficiency(Math.min(...hops.map(heardAt)));
  };
  const reaches = (path, open, to) =>
    10 * rateOf([...path, to]) >= to.demandMbps ||
    (path.length <= maxRelaysPerChain &&
      open.some((relay) => !path.includes(relay) && reaches([...path, relay], open, to)));
  return leastRelayCost(file, (open) => withRole(file, 'DEMAND').every((to) => reaches([base], open, to)));
}

/** The demands are too small to fill a node or a link, so reach, channels and the backbone's shape decide. */
function cheapestMesh(file) {
  const [snr, [base], { minSnrDb, interferenceRangeM, backboneRangeM }] = [
    snrTable(file),
    withRole(file, 'BASE'),
    file.parameters.mesh,
  ];
  const within = (a, b, rangeM) => Math.hypot(a.x - b.x, a.y - b.y) <= rangeM;
  return leastRelayCost(file, (open) => {
    const nodes = [base, ...open];
    const joined = nodes.reduce(
      (found) => nodes.filter((a) => found.some((b) => within(a, b, backboneRangeM))),
      [base],
    );
    const isSplit = (first) =>
      nodes.every((a) =>
        nodes.every(
          (b) => a === b || !within(a, b, interferenceRangeM) || first.includes(a) !== first.includes(b),
        ),
      );
    return (
      subsets(nodes).some(isSplit) &&
      withRole(file, 'DEMAND').every((to) => joined.some((node) => snr(node, to) >= 10 ** (minSnrDb / 10)))
    );
  });
}

function bestCoverage(file) {
  const [snr, { goal, budget, demandThresholdDbm, relayThresholdDbm }] = [
    snrTable(file),
    file.parameters.coverage,
  ];
  const hears = (from, to, thresholdDbm) => 10 * Math.log10(snr(from, to)) - 100 >= thresholdDbm;
  const points = withRole(file, 'DEMAND');
  const plans = allowedSets(withRole(file, 'STATION')).flatMap((open) =>
    subsets(open)
      .filter((stations) =>
        open.every(
          (node) =>
            stations.includes(node) || stations.some((parent) => hears(parent, node, relayThresholdDbm)),
        ),
      )
      .map((stations) => ({
        cost: sum(open.map((node) => node.cost + (stations.includes(node) ? 10 : 3))),
        served: points.filter((point) => open.some((node) => hears(node, point, demandThresholdDbm))),
      })),
  );
  if (goal === 'LEAST_COST')
    return Math.min(...plans.filter(({ served }) => served.length === points.length).map(({ cost }) => cost));
  return Math.max(
    ...plans
      .filter(({ cost }) => cost <= budget)
      .map(({ served }) => sum(served.map(({ weight }) => (goal === 'MOST_WEIGHT' ? weight : 1)))),
  );
}

/** Each gives an infinite value when there is no plan. */
export const BRUTE_FORCE = {
  RELAY_CAPACITY: mostCapacity,
  RELAY_CHAINS: cheapestChains,
  MESH: cheapestMesh,
  COVERAGE: bestCoverage,
};
