// The setups that the search proposes: for a station that opens, and as a change to one that is open.
import { clamp } from '../../../collections.js';
import { degreesApart } from '../../../radio/antenna.js';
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
import { pilotOf } from '../built-cells.js';
import type { ReuseProblem } from '../reuse-problem.js';
import type { CellLoads } from './cell-loads.js';
import { aimedAtTraffic, freshSetup } from './fresh-setups.js';

/** A sector is turned by at most this much, or else by one step. */
const MOST_TURN_DEG = 30;
/** Of the swaps, those in which the new station is set up like the one that it replaces. */
const INHERITED_SHARE = 0.6;
/** Of the other openings, those with the setup that the station had last. */
const REMEMBERED_SHARE = 0.3;
/** Of the new setups, those that try any mast. */
const ANY_MAST_SHARE = 0.3;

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
