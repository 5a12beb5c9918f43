import type { ScenarioFile } from '../scenario/scenario.js';
import { generateBusyTown } from './busy-town.js';
import { coverageCase, meshCase, relayCapacityCase, relayChainsCase } from './cells.js';
import { withHills } from './hills.js';
import { generateTown } from './town.js';

export const EXAMPLES: Record<string, () => ScenarioFile> = {
  town: () => generateTown(),
  reuse: () =>
    withHills(generateBusyTown({ demands: 100, stations: 40, splitters: 20, testPoints: 60, olts: 1 }, 40)),
  'relay-capacity': () => relayCapacityCase(),
  'relay-chains': () => relayChainsCase(),
  mesh: () => meshCase(),
  coverage: () => coverageCase(30, 220_000),
};
