import { sumOf } from '../../../collections.js';
import { type RadioProblem } from '../radio-problem.js';
import { ROUNDING, type Ports } from '../../stations/site-choice.js';
import type { PowerShare } from './allocation.js';
import type { DemandCurve } from './demand-curve.js';
import type { PowerMarket } from './power-market.js';
import { waterFill } from './water-filling.js';

/** Passes over the demands. Nearly every set settles in two or three. */
const MOST_PASSES = 8;
/** A move must gain this share, so that rounding cannot send a demand back and forth. */
const LEAST_GAIN = 1e-7;

interface Cell {
  station: number;
  shares: PowerShare[];
  logPrice: number;
  /** Bandwidth, and more than the whole band if the station is overloaded. */
  scoreMHz: number;
  isOverloaded: boolean;
}

/**
 * Gives each demand one station, starting from the cheapest at `logPrice` and moving demands while that helps.
 * `ports` names each station's port; without it, each has its own.
 */
export function assignSingly(
  problem: RadioProblem,
  curve: DemandCurve,
  open: readonly number[],
  { logPrice, isLeftOut }: Pick<PowerMarket, 'logPrice' | 'isLeftOut'>,
  ports?: Ports,
): { shares: PowerShare[]; scoreMHz: number } {
  const penaltyMHz = (overload: number): number => (overload > 0 ? (1 + overload) * problem.bandwidthMHz : 0);
  const portPenaltyMHz = (mbps: number): number => penaltyMHz(mbps / problem.maxStationMbps - 1 - ROUNDING);
  const portOf = (station: number): number => ports?.[station] ?? station;
  const portMbps = new Float64Array(problem.snr.length);
  const cellOf = (station: number, demands: readonly number[], startLogPrice: number): Cell => {
    const shares = demands.map((demand) => ({ station, demand, share: 0 }));
    const price = waterFill(problem, curve, shares, startLogPrice);
    const overload = shares.length * problem.minShare - 1 - ROUNDING;
    const neededMHz = sumOf(shares, ({ demand, share }) =>
      curve.bandwidthMHz(demand, share * problem.snr[station][demand]),
    );
    return {
      station,
      shares,
      logPrice: price,
      scoreMHz: neededMHz + penaltyMHz(overload),
      isOverloaded: overload > 0,
    };
  };
  const demandsOf = (cell: Cell): number[] => cell.shares.map(({ demand }) => demand);
  const appeal = (cell: Cell, demand: number): number => curve.logGain[cell.station][demand] - cell.logPrice;

  const members = open.map((): number[] => []);
  const home = problem.demandMbps.map((_, demand) => {
    if (isLeftOut[demand]) return -1;
    const appeals = open.map((station) => curve.logGain[station][demand] - logPrice[station]);
    const index = appeals.indexOf(Math.max(...appeals));
    members[index].push(demand);
    portMbps[portOf(open[index])] += problem.demandMbps[demand];
    return index;
  });
  const cells = open.map((station, index) => cellOf(station, members[index], logPrice[station]));

  const tryMove = (demand: number, target: number): boolean => {
    const from = cells[home[demand]];
    const to = cells[target];
    // By convexity a move gains nothing unless the other station is cheaper at today's prices.
    if (from === to || problem.snr[to.station][demand] === 0) return false;
    const source = portOf(from.station);
    const sink = portOf(to.station);
    const mbps = source === sink ? 0 : problem.demandMbps[demand];
    const portsMHz =
      portPenaltyMHz(portMbps[source] - mbps) -
      portPenaltyMHz(portMbps[source]) +
      portPenaltyMHz(portMbps[sink] + mbps) -
      portPenaltyMHz(portMbps[sink]);
    if (!from.isOverloaded && portsMHz >= 0 && appeal(to, demand) <= appeal(from, demand)) return false;
    const left = cellOf(
      from.station,
      demandsOf(from).filter((other) => other !== demand),
      from.logPrice,
    );
    const joined = cellOf(to.station, [...demandsOf(to), demand], logPrice[to.station]);
    if (left.scoreMHz + joined.scoreMHz + portsMHz >= (from.scoreMHz + to.scoreMHz) * (1 - LEAST_GAIN))
      return false;
    portMbps[source] -= mbps;
    portMbps[sink] += mbps;
    cells[home[demand]] = left;
    cells[target] = joined;
    home[demand] = target;
    return true;
  };
  for (let pass = 0, hasMoved = true; hasMoved && pass < MOST_PASSES; pass++) {
    hasMoved = false;
    for (let demand = 0; demand < home.length; demand++) {
      for (let target = 0; target < cells.length && !isLeftOut[demand]; target++)
        hasMoved = tryMove(demand, target) || hasMoved;
    }
  }
  return {
    shares: cells.flatMap(({ shares }) => shares),
    scoreMHz: sumOf(cells, ({ scoreMHz }) => scoreMHz) + sumOf(portMbps, portPenaltyMHz),
  };
}
