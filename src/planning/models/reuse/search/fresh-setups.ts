// A first guess at the setup of a station that is added to a network.
import { maxOf, range, sortedBy } from '../../../collections.js';
import { degreesApart, parabolaDb } from '../../../radio/antenna.js';
import { gainOf } from '../../../radio/gain-table.js';
import { setupLike, type SectorAim, type Setup } from '../../stations/setups.js';
import { COVERED } from '../../stations/site-choice.js';
import { hasUplink, pilotOf } from '../built-cells.js';
import type { ReuseProblem } from '../reuse-problem.js';
import type { CellLoads } from './cell-loads.js';

/** A new station aims at the demands that are left out this much more than at those that it could take over. */
const LEFT_OUT_PULL = 3;
/** Bearings are gathered in this many bins. */
const BINS = 36;
/** Tilting below the demands by this share of the vertical beamwidth costs them little, and spares those beyond. */
const EXTRA_TILT = 0.2;
/** A dearer mast or one more sector must win at least this share of the traffic that the best does. */
const LEAST_GAIN = 0.08;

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
export function aimedAtTraffic(loads: CellLoads, station: number, mast: number): Setup {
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
