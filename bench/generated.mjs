import { generateBusyTown } from '../dist/planning/examples/busy-town.js';
import {
  coverageCase,
  meshCase,
  relayCapacityCase,
  relayChainsCase,
} from '../dist/planning/examples/cells.js';
import { generateTown } from '../dist/planning/examples/town.js';

/** `scale` 1 is the city: 2,000 demands, 2,500 station sites and about 100,000 duct segments. */
function city(scale) {
  const size = { demands: 2000, stations: 2500, splitters: 2500, testPoints: 7500, olts: 10 };
  const town = generateTown(
    Object.fromEntries(Object.entries(size).map(([key, count]) => [key, count * scale])),
  );
  // Each street gets two more vertices, as surveyed streets have.
  const halfway = ([x1, y1], [x2, y2]) => [(x1 + x2) / 2, (y1 + y2) / 2];
  for (const duct of town.ducts) {
    const [start, middle, end] = duct.coordinates;
    duct.coordinates = [start, halfway(start, middle), middle, halfway(middle, end), end];
  }
  return town;
}

/** `scale` 1 has as many sites as the scenario from Porto's extract. */
function busyCity(scale) {
  const size = { demands: 833, stations: 485, splitters: 137, testPoints: 446 };
  const scaled = Object.entries(size).map(([key, count]) => [key, count * scale]);
  return generateBusyTown({ ...Object.fromEntries(scaled), olts: Math.ceil(scale / 5) });
}

const grown = (file, growthRatio) => ({ ...file, parameters: { ...file.parameters, growthRatio } });

/** Cases that are made, not read, by the name that selects them. */
export const GENERATED = {
  'street-towns': {
    timeLimitSeconds: 60,
    cases: {
      'street-town': () => generateTown(),
      'street-town-tripled': () => grown(generateTown(), 3),
      'street-town-large': () =>
        generateTown({ demands: 80, stations: 100, splitters: 105, testPoints: 430, olts: 1 }),
    },
  },
  cities: { timeLimitSeconds: 120, cases: { 'city-tenth': () => city(0.1), city: () => city(1) } },
  'reuse-city': { timeLimitSeconds: 120, cases: { 'reuse-city': () => busyCity(10) } },
  'large-relays': {
    timeLimitSeconds: 55,
    cases: {
      'relay-capacity-650': () => relayCapacityCase(650, 1000, 20),
      'relay-chains-100': () => grown(relayChainsCase(100, 300), 2.2),
      'mesh-500': () => meshCase(500),
      'coverage-550': () => coverageCase(550),
      'coverage-550-budget': () => coverageCase(550, 2_500_000),
    },
  },
};
