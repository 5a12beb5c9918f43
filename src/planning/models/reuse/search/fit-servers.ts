import type { Deadline } from '../../../search/deadline.js';
import { isValid, type Assignment } from '../exact/exact-loads.js';
import type { Network } from './network.js';
import { ROUNDING } from '../../stations/site-choice.js';

/** The search's loads lag and miss a little, so it keeps this share of the limit clear. */
export const LOAD_MARGIN = 0.001;
/** In each sweep, the weight of a broken limit rises and that of a kept one falls, as in a breakout search. */
const WEIGHT_RISE = 1.15;
const WEIGHT_FALL = 0.97;
/** Leaving out weighs at least this much from the start, so that the cells are packed before demands are given up. */
const FIRST_LEFT_OUT_WEIGHT = 1.6;
/** Slow, so that the cells' weights can keep up with it. */
const LEFT_OUT_RISE = 1.005;
/** At first, as a share of a demand's traffic. It fades to nothing. */
const NOISE = 0.2;
/** The rounded corner shrinks to this share of its width. */
const LAST_SOFTNESS = 0.03;
/** Sweeps at the end in which weights only rise, so that the last overloads go. */
const CLOSING_SWEEPS = 40;
const SWEEPS_FOR_EXTERNAL_PRICES = 4;

/** Returns how many cells and ports are overfull. */
function reweigh({ loads, prices, problem }: Network, fall: number): number {
  let broken = 0;
  for (let cell = 0; cell < loads.load.length; cell++) {
    if (!loads.isOpen[cell]) continue;
    const isOver = loads.load[cell] > prices.limit;
    if (isOver) broken++;
    prices.weight[cell] = Math.max(prices.usualWeight, prices.weight[cell] * (isOver ? WEIGHT_RISE : fall));
  }
  loads.portMbps.forEach((mbps, port) => {
    if (mbps <= problem.portMbps * (1 + ROUNDING)) return;
    prices.portWeight[port] *= WEIGHT_RISE;
    broken++;
  });
  return broken;
}

/** Turns the network's soft limits into hard ones. What it returns holds exactly; null proves nothing. */
export function fitServers(network: Network, sweeps: number, deadline: Deadline): Assignment | null {
  const { loads, prices, choice, problem } = network;
  const { softness } = prices;
  let found: Assignment | null = null;
  prices.leftOutWeight = Math.max(prices.leftOutWeight, FIRST_LEFT_OUT_WEIGHT);
  prices.limit = problem.maxLoad * (1 - LOAD_MARGIN);
  for (let sweep = 0; sweep < sweeps + CLOSING_SWEEPS && !found && !deadline.hasPassed(); sweep++) {
    const left = Math.max(0, 1 - sweep / sweeps);
    prices.softness = softness * (LAST_SOFTNESS + (1 - LAST_SOFTNESS) * left);
    choice.noise = NOISE * left;
    if (sweep % SWEEPS_FOR_EXTERNAL_PRICES === 0) prices.updateExternal();
    network.sweep();
    const broken = reweigh(network, left > 0 ? WEIGHT_FALL : 1);
    if (loads.leftOutMbps > problem.spareMbps + ROUNDING) prices.leftOutWeight *= LEFT_OUT_RISE;
    else if (broken === 0) {
      const assignment = loads.assignment();
      if (isValid(problem, assignment)) found = assignment;
      else loads.listenFar();
    }
  }
  choice.noise = 0;
  prices.reset();
  return found;
}
