import { sumOf } from '../../../collections.js';
import type { RadioProblem } from '../radio-problem.js';
import type { PowerShare } from './allocation.js';
import type { DemandCurve } from './demand-curve.js';
import type { PowerMarket } from './power-market.js';
import { waterFill } from './water-filling.js';

const MOST_PASSES = 8;

interface Cell {
  station: number;
  shares: PowerShare[];
  logPrice: number;
  /** Bandwidth, and more than the whole band if the station is overloaded. */
  scoreMHz: number;
  isOverloaded: boolean;
}

/** Gives each demand one station, starting from the cheapest at `logPrice` and moving demands while that helps. */
export function assignSingly(
  problem: RadioProblem,
  curve: DemandCurve,
  open: readonly number[],
  { logPrice, isLeftOut }: Pick<PowerMarket, 'logPrice' | 'isLeftOut'>,
): { shares: PowerShare[]; scoreMHz: number } {
  const cellOf = (station: number, demands: readonly number[], startLogPrice: number): Cell => {
    const shares = demands.map((demand) => ({ station, demand, share: 0 }));
    const price = waterFill(problem, curve, shares, startLogPrice);
    const overload =
      Math.max(0, shares.length * problem.minShare - 1 - 1e-9) +
      Math.max(0, sumOf(demands, (demand) => problem.demandMbps[demand]) / problem.maxStationMbps - 1 - 1e-9);
    const neededMHz = sumOf(shares, ({ demand, share }) =>
      curve.bandwidthMHz(demand, share * problem.snr[station][demand]),
    );
    const penaltyMHz = overload > 0 ? (1 + overload) * problem.bandwidthMHz : 0;
    return { station, shares, logPrice: price, scoreMHz: neededMHz + penaltyMHz, isOverloaded: overload > 0 };
  };
  const demandsOf = (cell: Cell): number[] => cell.shares.map(({ demand }) => demand);
  const appeal = (cell: Cell, demand: number): number => curve.logGain[cell.station][demand] - cell.logPrice;

  const members = open.map((): number[] => []);
  const home = problem.demandMbps.map((_, demand) => {
    if (isLeftOut[demand]) return -1;
    const appeals = open.map((station) => curve.logGain[station][demand] - logPrice[station]);
    const index = appeals.indexOf(Math.max(...appeals));
    members[index].push(demand);
    return index;
  });
  const cells = open.map((station, index) => cellOf(station, members[index], logPrice[station]));

  const tryMove = (demand: number, target: number): boolean => {
    const [from, to] = [cells[home[demand]], cells[target]];
    // By convexity a move gains nothing unless the other station is cheaper at today's prices.
    if (from === to || problem.snr[to.station][demand] === 0) return false;
    if (!from.isOverloaded && appeal(to, demand) <= appeal(from, demand)) return false;
    const left = cellOf(
      from.station,
      demandsOf(from).filter((other) => other !== demand),
      from.logPrice,
    );
    const joined = cellOf(to.station, [...demandsOf(to), demand], logPrice[to.station]);
    if (left.scoreMHz + joined.scoreMHz >= (from.scoreMHz + to.scoreMHz) * (1 - 1e-7)) return false;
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
    scoreMHz: sumOf(cells, ({ scoreMHz }) => scoreMHz),
  };
}
