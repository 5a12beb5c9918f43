// With a weight from 0 to 1 on each uncovered point, the stations to come must bring the total weight less the points
// that may be missed. A station brings its share of what a point lacks, at most 1. A point that the strongest of them
// cannot cover is missed whatever is chosen.
import { clamp, range, sortedBy } from '../../../../collections.js';
import { COVERED, type SiteChoice } from '../../../stations/site-choice.js';
import type { StationRows } from './station-rows.js';

/** A step aims to take away this multiple of the excess and this many points more, or it would only creep to the edge. */
const EXCESS_STEPS = 2;
const OVERSHOOT = 2;
const FIRST_WEIGHT = 0.5;
const SUM_ERROR = 1e-7;

interface State {
  /** The points still uncovered. The other two are by point. */
  points: number[];
  lack: Float64Array;
  weight: Float64Array;
}

export class CoverageRows implements StationRows {
  readonly worth: Float64Array;
  readonly steps = 5;
  private readonly states: State[];
  /** By point: the stations, strongest first, and their shares by station. */
  private readonly ranked: Int32Array[];
  private readonly shares: Float64Array[];
  private readonly isUndecided: Uint8Array;
  /** The uncovered points that can still be covered. */
  private readonly live: number[] = [];
  private readonly gradient: Float64Array;

  constructor(private readonly sites: SiteChoice) {
    const { pilot, pointCount } = sites;
    const points = range(pointCount);
    this.worth = new Float64Array(pilot.length);
    this.isUndecided = new Uint8Array(pilot.length);
    this.gradient = new Float64Array(pointCount);
    this.shares = points.map((point) => Float64Array.from(pilot, (row) => row[point]));
    this.ranked = this.shares.map((own) => Int32Array.from(sortedBy(own.keys(), (station) => -own[station])));
    const filled = (value: number): Float64Array => new Float64Array(pointCount).fill(value);
    this.states = [{ points, lack: filled(COVERED), weight: filled(FIRST_WEIGHT) }];
  }

  descend(open: readonly number[]): void {
    const above = this.states[open.length - 1];
    const state = (this.states[open.length] ??= structuredClone(above));
    const pilot = this.sites.pilot[open[open.length - 1]];
    state.points.length = 0;
    for (const point of above.points) {
      state.lack[point] = above.lack[point] - pilot[point];
      state.weight[point] = above.weight[point];
      if (state.lack[point] > 0) state.points.push(point);
    }
  }

  evaluate(open: readonly number[], undecided: readonly number[], more: number): number {
    const { worth, live, isUndecided } = this;
    const { points, lack, weight } = this.states[open.length];
    let need = this.sites.pointsNeeded - this.sites.pointCount - SUM_ERROR;
    worth.fill(0);
    isUndecided.fill(0);
    for (const station of undecided) isUndecided[station] = 1;
    live.length = 0;
    for (const point of points) {
      if (this.canCover(point, lack[point], more)) live.push(point);
      else if (++need > 0) return Infinity;
    }
    for (const point of live) {
      const own = weight[point];
      if (own === 0) continue;
      const shares = this.shares[point];
      const perShare = own / lack[point];
      need += own;
      for (let index = 0; index < undecided.length; index++) {
        const part = shares[undecided[index]] * perShare;
        worth[undecided[index]] += part < own ? part : own;
      }
    }
    return need;
  }

  tighten(open: readonly number[], best: readonly number[], excess: number): void {
    const { live, gradient } = this;
    const { lack, weight } = this.states[open.length];
    let squares = 0;
    for (const point of live) {
      let short = 1;
      for (const station of best) short -= Math.min(1, this.shares[point][station] / lack[point]);
      gradient[point] = weight[point] === Number(short > 0) ? 0 : short;
      squares += gradient[point] ** 2;
    }
    if (squares === 0) return;
    const length = (EXCESS_STEPS * excess + OVERSHOOT) / squares;
    for (const point of live) weight[point] = clamp(weight[point] + length * gradient[point], 0, 1);
  }

  private canCover(point: number, lack: number, more: number): boolean {
    const { isUndecided } = this;
    const ranked = this.ranked[point];
    const shares = this.shares[point];
    for (let rank = 0; rank < ranked.length && more > 0; rank++) {
      const share = shares[ranked[rank]];
      if (more * share < lack - SUM_ERROR) return false;
      if (!isUndecided[ranked[rank]]) continue;
      lack -= share;
      more--;
      if (lack <= SUM_ERROR) return true;
    }
    return false;
  }
}
