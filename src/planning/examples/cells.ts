// Invented cases for the relay models, on a local plane. Each takes a size, so that benchmarks can scale it.
import { range } from '../collections.js';
import type { Site, SiteRole } from '../scenario/features.js';
import type { WrittenParameters } from '../scenario/parameters/index.js';
import type { ModelName, ScenarioFile } from '../scenario/scenario.js';
import { Random } from '../search/random.js';

const CELL_RADIO = {
  propagation: { model: 'LOG_DISTANCE', exponent: 3, lossAt1mDb: 43 },
  bandwidthMHz: 20,
  stationPowerDbm: 30,
  shannonFactor: 0.5,
  maxSpectralEfficiency: 10,
} as const;

class Square {
  readonly random: Random;
  private readonly sites: Site[] = [];

  constructor(
    private readonly sideM: number,
    seed: number,
  ) {
    this.random = new Random(seed);
  }

  withBase(): this {
    this.sites.push({
      id: 'base',
      roles: ['BASE'],
      x: Math.round(this.sideM / 2),
      y: Math.round(this.sideM / 2),
    });
    return this;
  }

  add(
    count: number,
    prefix: string,
    roles: SiteRole[],
    extra: (index: number) => Partial<Site> = () => ({}),
  ): this {
    const place = (): number => this.random.below(this.sideM);
    for (const index of range(count))
      this.sites.push({ id: `${prefix}-${index + 1}`, roles, x: place(), y: place(), ...extra(index) });
    return this;
  }

  demands(count: number, leastMbps: number, mostMbps: number): this {
    return this.add(count, 'subscriber', ['DEMAND'], () => ({
      demandMbps: Number(this.random.between(leastMbps, mostMbps).toPrecision(3)),
    }));
  }

  grid(perSide: number): this {
    const at = (step: number): number => Math.round(((step + 0.5) * this.sideM) / perSide);
    return this.add(perSide ** 2, 'point', ['TEST_POINT'], (index) => ({
      x: at(index % perSide),
      y: at(Math.floor(index / perSide)),
    }));
  }

  file(name: string, model: ModelName, parameters: WrittenParameters): ScenarioFile {
    return { format: 1, name, crs: 'local', model, parameters, sites: this.sites };
  }
}

export function relayCapacityCase(subscribers = 22, candidates = 40, relays = 4, seed = 1): ScenarioFile {
  return new Square(1600, seed)
    .withBase()
    .demands(subscribers, 8 / subscribers, 28 / subscribers)
    .add(candidates, 'relay', ['RELAY'])
    .file('Example relay capacity', 'RELAY_CAPACITY', {
      radio: { ...CELL_RADIO, relayPowerDbm: 27 },
      relayCapacity: { relays },
    });
}

export function relayChainsCase(subscribers = 10, candidates = 40, seed = 1): ScenarioFile {
  return new Square(2400, seed)
    .withBase()
    .demands(subscribers, 6, 11)
    .add(candidates, 'relay', ['RELAY'])
    .file('Example relay chains', 'RELAY_CHAINS', { radio: { ...CELL_RADIO, relayPowerDbm: 30 } });
}

/** The base's backbone must carry the whole mesh, so its capacity grows with it. */
export function meshCase(subscribers = 40, seed = 1): ScenarioFile {
  const radio = {
    propagation: { model: 'LOG_DISTANCE', exponent: 3, lossAt1mDb: 32 },
    bandwidthMHz: 20,
    stationPowerDbm: 40,
    relayPowerDbm: 40,
    maxSpectralEfficiency: 4.5,
  } as const;
  return new Square(Math.round(1580 * Math.sqrt(subscribers)), seed)
    .withBase()
    .add(subscribers, 'farm', ['DEMAND', 'RELAY'], () => ({ demandMbps: 2, uplinkMbps: 1 }))
    .file('Example mesh', 'MESH', { radio, mesh: { backboneMbps: Math.max(100, 0.6 * subscribers) } });
}

export function coverageCase(candidates = 30, budget?: number, seed = 1): ScenarioFile {
  const square = new Square(Math.round(680 * Math.sqrt(candidates)), seed);
  const radio = {
    propagation: { model: 'LOG_DISTANCE', exponent: 3.5, lossAt1mDb: 22 },
    stationPowerDbm: 35,
    relayPowerDbm: 35,
    antennaGainDb: 18,
  } as const;
  const coverage = {
    goal: budget ? 'MOST_WEIGHT' : 'LEAST_COST',
    budget,
    demandThresholdDbm: -88,
    relayThresholdDbm: -94,
  } as const;
  return square
    .add(candidates, 'site', ['STATION', 'RELAY'])
    .add(4 * candidates, 'home', ['DEMAND'], () => ({ weight: square.random.pick([10, 50, 200]) }))
    .grid(Math.round(3.77 * Math.sqrt(candidates)))
    .file('Example coverage', 'COVERAGE', { radio, coverage });
}

export function stationCase(demands = 22, candidates = 30, seed = 1): ScenarioFile {
  const sideM = Math.round(640 * Math.sqrt(demands));
  return new Square(sideM, seed)
    .demands(demands, 20 / demands, 46 / demands)
    .add(candidates, 'mast', ['STATION'])
    .grid(Math.round(sideM / 300))
    .file('Example stations', 'WCN', { radio: { ...CELL_RADIO, stationPowerDbm: 40, shannonFactor: 1 } });
}
