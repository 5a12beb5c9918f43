// A demand of d Mbit/s at a SINR of ξ takes the share size / min(capNats, ln(1 + ξ)) of each serving cell's band,
// where size = d ln 2 / (shannonFactor × bandwidthMHz). See docs/models/reuse.md.
import { range, sumOf } from '../../collections.js';
import { InputError } from '../../input-error.js';
import type { Instance } from '../../instance.js';
import type { Cell } from '../../radio/antenna.js';
import type { Site } from '../../scenario/features.js';
import { siteChoice, spareMbps, type SiteChoice } from '../stations/site-choice.js';
import { nearestStations, placesOf, type Place } from '../stations/places.js';
import type { Tuning } from '../stations/tuning.js';
import { heardCells, type HeardCells } from './heard-cells.js';
import { pilotsOf } from './pilots.js';

/** The table of pilots is dense: 800 MB. */
const MOST_PILOTS = 100_000_000;
/** About 70 MB for the two tables of the demands' lists. */
const MOST_ENTRIES = 3_000_000;
/** What a loaded network typically reaches, as a linear SINR. It only sizes lists and penalties. */
const USUAL_SINR = 3;

/** WCN with frequency reuse, as plain numbers. Demands are indices into the scenario's. */
export interface ReuseProblem extends SiteChoice, HeardCells {
  stations: readonly Site[];
  places: Place[];
  /** By station: those likeliest to take its place. */
  neighbours: number[][];
  cells: Cell[];
  /** The cells of station m are `firstCell[m]` up to `firstCell[m + 1] - 1`. */
  firstCell: Int32Array;
  stationOf: Int32Array;
  /** The demands above zero. */
  demands: number[];
  /** After growth. */
  demandMbps: Float64Array;
  size: Float64Array;
  capNats: number;
  maxLoad: number;
  maxServers: number;
  /** What servedRatio lets a plan leave out. */
  spareMbps: number;
  /** What one port carries; Infinity when that cannot bind. */
  portMbps: number;
  /** What a whole band carries at the usual SINR. */
  usualCellMbps: number;
  /** False if `pilot` leaves far stations out, so cannot be used for a bound. */
  arePilotsWhole: boolean;
  /** A cell's exact gain toward every demand. Times `snrPerGain`, it is the SNR. */
  gainsOf: (cell: number) => Float64Array;
  snrPerGain: number;
}

/** Infinity with no signal. */
export function shareAt({ size, capNats }: ReuseProblem, demand: number, sinr: number): number {
  return size[demand] / Math.min(capNats, Math.log1p(sinr));
}

/** No serving cells give a demand more. */
export function bestSnr({ heard, unlistedSnr, maxServers }: ReuseProblem, demand: number): number {
  const listed = heard.snr.subarray(heard.first[demand], heard.first[demand + 1]);
  return sumOf(range(maxServers), (rank) => Math.max(listed[rank] ?? 0, unlistedSnr[demand]));
}

export function cellsOf({ firstCell }: ReuseProblem, station: number): number[] {
  return range(firstCell[station + 1] - firstCell[station], firstCell[station]);
}

export function totalMbps({ demandMbps }: ReuseProblem): number {
  return sumOf(demandMbps, Number);
}

/** What one station usually carries. */
export function usualStationMbps({
  usualCellMbps,
  maxLoad,
  cells,
  stations,
  portMbps,
}: ReuseProblem): number {
  return Math.min(portMbps, (maxLoad * usualCellMbps * cells.length) / stations.length);
}

/** The same network with every demand multiplied. */
export function grown(problem: ReuseProblem, factor: number): ReuseProblem {
  return {
    ...problem,
    demandMbps: problem.demandMbps.map((mbps) => factor * mbps),
    size: problem.size.map((size) => factor * size),
    spareMbps: factor * problem.spareMbps,
  };
}

function assertFits(pairs: number): void {
  if (pairs <= MOST_PILOTS) return;
  const message = `The scenario has ${pairs} pairs of a station and a test point, above the limit of ${MOST_PILOTS}. Use fewer test points, or plan the area in parts.`;
  throw new InputError({ code: 'LIMIT_EXCEEDED', field: 'sites', message });
}

/** `stations` are those that can be built. */
export function reuseProblem(
  scenario: Instance,
  stations: readonly Site[],
  tuning: Tuning,
  portMbps = Infinity,
): ReuseProblem {
  assertFits(stations.length * scenario.testPoints.length);
  const { linkModel } = scenario;
  const { radio, wcn, growthRatio } = scenario.parameters;
  const byStation = stations.map((site) => linkModel.gains.cellsOf(site));
  const cells = byStation.flat();
  const firstCell = new Int32Array(stations.length + 1);
  byStation.forEach(({ length }, station) => (firstCell[station + 1] = firstCell[station] + length));
  const demandMbps = Float64Array.from(scenario.demands, (site) => (site.demandMbps ?? 0) * growthRatio);
  const demands = range(demandMbps.length).filter((demand) => demandMbps[demand] > 0);
  const askedMbps = sumOf(demandMbps, Number);
  const usualCellMbps = radio.bandwidthMHz * linkModel.efficiency(USUAL_SINR);

  const openShare = (wcn.servedRatio * askedMbps) / (wcn.maxLoad * usualCellMbps) / cells.length;
  const listed = Math.min(tuning.openCellsListed / openShare, MOST_ENTRIES / demands.length, cells.length);
  const snrPerGain = linkModel.snrPerGain(radio.stationPowerDbm);
  const gainsOf = (cell: number): Float64Array =>
    linkModel.gains.rows(cells[cell].site, scenario.demands)[cells[cell].sector];
  const places = placesOf(stations, scenario.crs);
  const pilots = pilotsOf(scenario, stations, tuning);

  return {
    ...siteChoice(scenario, stations, scenario.testPoints.length, pilots.snr),
    arePilotsWhole: pilots.areWhole,
    ...heardCells(scenario, stations, firstCell, Math.max(tuning.leastCellsListed, Math.ceil(listed) || 0)),
    stations,
    places,
    neighbours: nearestStations(places),
    cells,
    firstCell,
    stationOf: Int32Array.from(byStation.flatMap((own, station) => own.map(() => station))),
    demands,
    demandMbps,
    size: demandMbps.map((mbps) => (mbps * Math.LN2) / (radio.shannonFactor * radio.bandwidthMHz)),
    capNats: (radio.maxSpectralEfficiency * Math.LN2) / radio.shannonFactor,
    maxLoad: wcn.maxLoad,
    maxServers: wcn.cooperation ? wcn.maxServers : 1,
    spareMbps: spareMbps(scenario, askedMbps),
    portMbps,
    usualCellMbps,
    gainsOf,
    snrPerGain,
  };
}
