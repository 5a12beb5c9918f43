import { range } from '../../../collections.js';
import type { Random } from '../../../search/random.js';
import { OFFERS, type CellLoads } from './cell-loads.js';
import type { LoadPrices } from './load-prices.js';

/** A cell this much weaker than the strongest is passed over, unless the strongest is full. */
const FAINT = 0.03;

/** As bit masks over the offers: each alone, any few of the first four, and the strongest n. */
function servingSets(offers: number, maxServers: number): number[] {
  const sizeOf = (mask: number): number => mask.toString(2).replaceAll('0', '').length;
  const masks = [...range(2 ** OFFERS - 1, 1), ...range(offers).map((last) => 2 ** (last + 1) - 1)];
  return [...new Set(masks)].filter((mask) => sizeOf(mask) <= maxServers);
}

/** Gives one demand the serving cells that add the least violation, or none. */
export class CellChoice {
  /** Each option's violation is blurred by up to this share of the demand, to shake a search loose. */
  noise = 0;
  private readonly masks: number[];
  private readonly cell: Int32Array;
  private readonly snr: Float64Array;
  /** By offer: what the demand would hear of that cell, were it served by others. */
  private readonly heardOf: Float64Array;
  private readonly violationNow: Float64Array;

  constructor(
    private readonly loads: CellLoads,
    private readonly prices: LoadPrices,
    private readonly random: Random,
  ) {
    const offers = loads.mostOffers;
    this.masks = servingSets(offers, loads.problem.maxServers);
    this.cell = new Int32Array(offers);
    [this.snr, this.heardOf, this.violationNow] = range(3).map(() => new Float64Array(offers));
  }

  choose(demand: number): void {
    const { loads, prices, cell, snr, heardOf, violationNow, noise } = this;
    const { load, problem } = loads;
    loads.book(demand, -1);
    const offers = this.gatherOffers(demand);
    const heard = this.heardWithout(demand, offers);
    const mbps = problem.demandMbps[demand];
    let least = prices.leftOutWeight * mbps;
    let bestMask = 0;
    let bestShare = 0;
    for (const mask of this.masks) {
      if (mask >> offers) break;
      let signal = 0;
      let disturbance = heard;
      for (let offer = 0; mask >> offer; offer++) {
        if (!((mask >> offer) & 1)) continue;
        signal += snr[offer];
        disturbance -= heardOf[offer];
      }
      const share = loads.shareAt(demand, signal, disturbance);
      if (share > problem.maxLoad * 2) continue;
      let violation = noise > 0 ? noise * mbps * (this.random.next() - 0.5) : 0;
      for (let offer = 0; mask >> offer; offer++) {
        if (!((mask >> offer) & 1)) continue;
        const one = cell[offer];
        violation +=
          prices.violationAt(one, load[one] + share) - violationNow[offer] + prices.external[one] * share;
      }
      if (violation < least && problem.portMbps < Infinity) violation += this.portViolation(mask, mbps);
      if (violation >= least) continue;
      least = violation;
      bestMask = mask;
      bestShare = share;
    }
    let count = 0;
    for (let offer = 0; bestMask >> offer; offer++) {
      if (!((bestMask >> offer) & 1)) continue;
      loads.servingCell[demand * problem.maxServers + count] = cell[offer];
      loads.servingSnr[demand * problem.maxServers + count++] = snr[offer];
    }
    loads.servingCount[demand] = count;
    loads.share[demand] = bestShare;
    loads.book(demand, 1);
  }

  private gatherOffers(demand: number): number {
    const { loads, prices, cell, snr } = this;
    const { load, problem } = loads;
    const { index, snr: snrs } = problem.heard;
    let offers = 0;
    for (let faintSnr = 0; offers < cell.length;) {
      const entry = loads.offer(demand, offers);
      if (entry < 0 || snrs[entry] < faintSnr) break;
      const one = index[entry];
      if (offers === 0 && !this.isTight(one, demand)) faintSnr = FAINT * snrs[entry];
      cell[offers] = one;
      snr[offers] = snrs[entry];
      this.heardOf[offers] = loads.sent[one] * snrs[entry];
      this.violationNow[offers++] = prices.violationAt(one, load[one]);
    }
    loads.bestSnr[demand] = offers > 0 ? snr[0] : 0;
    return offers;
  }

  private isTight(cell: number, demand: number): boolean {
    const { load, share, portMbps, portOf, problem } = this.loads;
    return (
      load[cell] + share[demand] > problem.maxLoad ||
      portMbps[portOf[cell]] + problem.demandMbps[demand] > problem.portMbps
    );
  }

  /** What the demand would hear once its serving cells no longer sent to it. Corrects `heardOf` likewise. */
  private heardWithout(demand: number, offers: number): number {
    const { loads, cell, heardOf } = this;
    const first = demand * loads.problem.maxServers;
    let heard = loads.heard[demand];
    for (let slot = first; slot < first + loads.servingCount[demand]; slot++) {
      const change = loads.unsent(loads.servingCell[slot]) * loads.servingSnr[slot];
      heard += change;
      for (let offer = 0; offer < offers; offer++)
        if (cell[offer] === loads.servingCell[slot]) heardOf[offer] += change;
    }
    return heard;
  }

  private portViolation(mask: number, mbps: number): number {
    const { portMbps, portOf, problem } = this.loads;
    const { cell } = this;
    let violation = 0;
    for (let offer = 0; mask >> offer; offer++) {
      const port = portOf[cell[offer]];
      const excessMbps = Math.min(mbps, portMbps[port] + mbps - problem.portMbps);
      if (!((mask >> offer) & 1) || excessMbps <= 0) continue;
      let earlier = 0;
      while (!((mask >> earlier) & 1) || portOf[cell[earlier]] !== port) earlier++;
      if (earlier === offer) violation += this.prices.portWeight[port] * excessMbps;
    }
    return violation;
  }
}
