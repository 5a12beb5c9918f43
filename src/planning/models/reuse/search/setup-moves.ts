// The setups that the search proposes: for a station that opens, and as a change to one that is open.
import { clamp, maxOf, range, sortedBy } from '../../../collections.js';
import { degreesApart, parabolaDb } from '../../../radio/antenna.js';
import { gainOf } from '../../../radio/gain-table.js';
import type { Random } from '../../../search/random.js';
import { NO_STATION, type SetupMoves } from '../../stations/moves.js';
import {
  extraCostOf,
  isOnOffer,
  nearestOf,
  setupLike,
  type SectorAim,
  type Setup,
  type SetupChoice,
} from '../../stations/setups.js';
import { COVERED } from '../../stations/site-choice.js';
import { hasUplink, pilotOf } from '../built-cells.js';
import type { ReuseProblem } from '../reuse-problem.js';
import type { CellLoads } from './cell-loads.js';

/** A sector is turned by at most this much, or else by one step. */
const MOST_TURN_DEG = 30;
/** Of the swaps, those in which the new station is set up like the one that it replaces. */
const INHERITED_SHARE = 0.6;
/** Of the other openings, those with the setup that the station had last. */
const REMEMBERED_SHARE = 0.3;
/** Of the new setups, those that try any mast. */
const ANY_MAST_SHARE = 0.3;
/** A new station aims at the demands that are left out this much more than at those that it could take over. */
const LEFT_OUT_PULL = 3;
/** Bearings are gathered in this many bins. */
const BINS = 36;
/** Tilting below the demands by this share of the vertical beamwidth costs them little, and spares those beyond. */
const EXTRA_TILT = 0.2;
/** A dearer mast or one more sector must win at least this share of the traffic that the best does. */
const LEAST_GAIN = 0.08;

type Change = (choice: SetupChoice, setup: Setup, random: Random) => Setup | null;

/** Some steps along a list, in either direction. */
const someSteps = (random: Random, most: number): number =>
  (1 + Math.floor(random.next() ** 2 * most)) * (2 * random.below(2) - 1);

const turnSteps = ({ azimuthsDeg }: SetupChoice, random: Random): number =>
  someSteps(random, Math.max(1, Math.round((MOST_TURN_DEG * azimuthsDeg.length) / 360)));

function turned({ azimuthsDeg }: SetupChoice, aim: SectorAim, steps: number): SectorAim {
  const place = azimuthsDeg.indexOf(nearestOf(azimuthsDeg, aim.azimuthDeg ?? 0));
  return { ...aim, azimuthDeg: azimuthsDeg.at((place + steps) % azimuthsDeg.length) ?? null };
}

function withOne(setup: Setup, random: Random, change: (aim: SectorAim) => SectorAim): Setup {
  const sector = random.below(setup.sectors.length);
  return { ...setup, sectors: setup.sectors.with(sector, change(setup.sectors[sector])) };
}

const turnOne: Change = (choice, setup, random) =>
  withOne(setup, random, (aim) => turned(choice, aim, turnSteps(choice, random)));

const turnAll: Change = (choice, setup, random) => {
  const steps = turnSteps(choice, random);
  return { ...setup, sectors: setup.sectors.map((aim) => turned(choice, aim, steps)) };
};

const turnAnywhere: Change = ({ azimuthsDeg }, setup, random) =>
  withOne(setup, random, (aim) => ({ ...aim, azimuthDeg: random.pick(azimuthsDeg) }));

const tiltOne: Change = ({ tiltsDeg }, setup, random) =>
  withOne(setup, random, (aim) => {
    const place = tiltsDeg.indexOf(nearestOf(tiltsDeg, aim.downtiltDeg ?? 0)) + someSteps(random, 2);
    return { ...aim, downtiltDeg: tiltsDeg[clamp(place, 0, tiltsDeg.length - 1)] };
  });

const addSector: Change = ({ azimuthsDeg, minSeparationDeg }, setup, random) => {
  const free = azimuthsDeg.filter((one) =>
    setup.sectors.every(({ azimuthDeg }) => degreesApart(one, azimuthDeg ?? 0) >= minSeparationDeg),
  );
  const aim = { ...random.pick(setup.sectors), azimuthDeg: random.pick(free) };
  return free.length > 0 ? { ...setup, sectors: [...setup.sectors, aim] } : null;
};

/** The last sector takes its place, so that the others keep their cells. */
const dropSector: Change = (_, setup, random) => {
  const { sectors } = setup;
  return {
    ...setup,
    sectors: sectors.with(random.below(sectors.length), sectors[sectors.length - 1]).slice(0, -1),
  };
};

const changeMast: Change = ({ masts }, setup, random) => ({
  ...setup,
  mast: (setup.mast + 1 + random.below(masts.length - 1)) % masts.length,
});

const turns = ({ azimuthsDeg }: SetupChoice): boolean => azimuthsDeg.length > 1;

/** Each kind with its weight among those that apply. */
const CHANGES: { change: Change; weight: number; applies: (choice: SetupChoice, setup: Setup) => boolean }[] =
  [
    { change: turnOne, weight: 38, applies: turns },
    { change: turnAll, weight: 12, applies: turns },
    { change: turnAnywhere, weight: 3, applies: turns },
    { change: tiltOne, weight: 30, applies: ({ tiltsDeg, isBuilt }) => tiltsDeg.length > (isBuilt ? 0 : 1) },
    { change: addSector, weight: 6, applies: ({ mostSectors }, { sectors }) => sectors.length < mostSectors },
    {
      change: dropSector,
      weight: 4,
      applies: ({ leastSectors }, { sectors }) => sectors.length > leastSectors,
    },
    { change: changeMast, weight: 7, applies: ({ masts }) => masts.length > 1 },
  ];

/** Another setup that differs a little. Null if the draw gave none that is on offer. */
export function changedSetup(choice: SetupChoice, setup: Setup, random: Random): Setup | null {
  const kinds = choice.isFree ? CHANGES.filter(({ applies }) => applies(choice, setup)) : [];
  let draw = random.next() * kinds.reduce((sum, { weight }) => sum + weight, 0);
  const changed = kinds.find(({ weight }) => (draw -= weight) < 0)?.change(choice, setup, random);
  return changed && isOnOffer(choice, changed) ? changed : null;
}

/** By bin of bearings: the traffic that a new station could win on this mast, and that times its angle below the horizon. */
function trafficAround(
  loads: CellLoads,
  station: number,
  mast: number,
): { mbps: Float64Array; tilted: Float64Array } {
  const { problem, bestSnr, servingCount } = loads;
  const [mbps, tilted] = [new Float64Array(BINS), new Float64Array(BINS)];
  const beams = problem.beams?.[station];
  beams?.receivers.forEach((demand, at) => {
    const snr = beams.snr[mast][at];
    if (snr < problem.leastSinr || !hasUplink(problem, demand, station, snr)) return;
    const pull = servingCount[demand] === 0 ? LEFT_OUT_PULL : (snr / (snr + bestSnr[demand])) ** 2;
    const bin = Math.round((beams.bearingDeg[at] * BINS) / 360) % BINS;
    mbps[bin] += pull * problem.demandMbps[demand];
    tilted[bin] += pull * problem.demandMbps[demand] * beams.belowHorizonDeg[mast][at];
  });
  return { mbps, tilted };
}

const totalOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** Points one sector after another at the most traffic that the others miss. */
function aimedAtTraffic(loads: CellLoads, station: number, mast: number): Setup {
  const { choices, cells, firstCell } = loads.problem;
  const choice = choices[station];
  const { antenna } = cells[firstCell[station]];
  const { mbps, tilted } = trafficAround(loads, station, mast);
  const inBeam = range(BINS).map((bin) =>
    gainOf(parabolaDb(degreesApart((360 * bin) / BINS, 0), antenna.beamwidthDeg)),
  );
  const beamSum = (values: Float64Array, azimuthDeg: number): number => {
    const middle = Math.round((azimuthDeg * BINS) / 360);
    let sum = 0;
    for (let bin = 0; bin < BINS; bin++) sum += inBeam[bin] * values[(middle + bin) % BINS];
    return sum;
  };
  const ranked = sortedBy(
    choice.azimuthsDeg.map((azimuthDeg) => ({ azimuthDeg, mbps: beamSum(mbps, azimuthDeg) })),
    (one) => -one.mbps,
  );
  const sectors: SectorAim[] = [];
  for (const own of choice.usual.sectors) {
    const best = ranked.find((one) =>
      sectors.every(
        ({ azimuthDeg }) =>
          degreesApart(one.azimuthDeg, azimuthDeg ?? 0) >=
          Math.max(choice.minSeparationDeg, antenna.beamwidthDeg),
      ),
    );
    if (
      sectors.length >= choice.leastSectors &&
      (!best || (choice.sectorPrice > 0 && best.mbps < LEAST_GAIN * ranked[0].mbps))
    )
      break;
    const azimuthDeg = best?.azimuthDeg ?? own.azimuthDeg;
    const belowDeg =
      azimuthDeg === null
        ? totalOf(tilted) / totalOf(mbps)
        : beamSum(tilted, azimuthDeg) / beamSum(mbps, azimuthDeg);
    sectors.push({ azimuthDeg, downtiltDeg: (belowDeg || 0) + EXTRA_TILT * antenna.verticalBeamwidthDeg });
  }
  return setupLike(choice, choice.masts[mast].heightM, sectors);
}

/** For a station that is added to the network: aimed at the traffic, on the cheapest mast that wins about as much as any. */
export function freshSetup(loads: CellLoads, station: number): Setup {
  const choice = loads.problem.choices[station];
  if (!choice.isFree) return choice.usual;
  const wonMbps = choice.masts.map((_, mast) =>
    choice.masts.length > 1 ? totalOf(trafficAround(loads, station, mast).mbps) : 0,
  );
  const enoughMbps = (1 - LEAST_GAIN) * maxOf(wonMbps, Number);
  return aimedAtTraffic(
    loads,
    station,
    wonMbps.findIndex((mbps) => mbps >= enoughMbps),
  );
}

/** The usual setup if that covers the test point, and else one with a sector that points at it from the best mast. */
export function setupToCover(problem: ReuseProblem, station: number, point: number): Setup {
  const choice = problem.choices[station];
  const beams = problem.pilotBeams?.[station];
  const at = beams?.receivers.indexOf(point) ?? -1;
  if (!beams || at < 0 || pilotOf(problem, station, choice.usual)[point] >= COVERED) return choice.usual;
  const { sectors } = choice.usual;
  const setups = choice.masts.map(({ heightM }, mast) => {
    const aims = sectors.map((_, sector) => ({
      azimuthDeg: (beams.bearingDeg[at] + (360 * sector) / sectors.length) % 360,
      downtiltDeg: beams.belowHorizonDeg[mast][at],
    }));
    return setupLike(choice, heightM, aims);
  });
  return sortedBy(setups, (setup) => -pilotOf(problem, station, setup)[point])[0];
}

export class SetupProposals implements SetupMoves {
  private readonly problem: ReuseProblem;
  /** By station. */
  private readonly lastSetups: (Setup | undefined)[] = [];

  constructor(
    private readonly loads: CellLoads,
    private readonly random: Random,
    readonly share: number,
    readonly cooling: number,
  ) {
    this.problem = loads.problem;
  }

  setupAt(station: number): Setup {
    return this.loads.setupAt(station) ?? this.problem.choices[station].usual;
  }

  changed(station: number): Setup | null {
    return changedSetup(this.problem.choices[station], this.setupAt(station), this.random);
  }

  forOpening(opened: number, closed: number): Setup {
    const { random, lastSetups } = this;
    const { choices } = this.problem;
    const choice = choices[opened];
    const former = closed === NO_STATION ? null : (lastSetups[closed] = this.setupAt(closed));
    if (!choice.isFree) return choice.usual;
    const anyMast = random.next() < ANY_MAST_SHARE ? random.below(choice.masts.length) : null;
    if (former && random.next() < INHERITED_SHARE) {
      const like = setupLike(choice, choices[closed].masts[former.mast].heightM, former.sectors);
      return { ...like, mast: anyMast ?? (former.mast === 0 ? 0 : like.mast) };
    }
    const remembered = random.next() < REMEMBERED_SHARE ? lastSetups[opened] : undefined;
    return (
      remembered ??
      (anyMast === null ? freshSetup(this.loads, opened) : aimedAtTraffic(this.loads, opened, anyMast))
    );
  }

  extraCost(station: number, setup: Setup): number {
    return extraCostOf(this.problem.choices[station], setup);
  }

  pilotOf(station: number, setup: Setup): Float64Array {
    return pilotOf(this.problem, station, setup);
  }
}
