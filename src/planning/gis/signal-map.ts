import { applyDecisions, type BuiltCell } from '../built-network.js';
import { displayConverter, fromDisplayConverter } from '../geometry/display.js';
import { InputError } from '../input-error.js';
import type { Instance } from '../instance.js';
import { isAble } from '../models/declarations.js';
import type { Plan } from '../plan/plan.js';
import { patternLossDb } from '../radio/antenna.js';
import { gainOf } from '../radio/gain-table.js';
import { fromDb, toDb } from '../radio/link-model.js';
import type { PathEnd } from '../radio/paths.js';
import { terminalLossDb } from '../radio/terminal.js';
import { boxAround, centreOf, emptyValues, frameOver, sizeM, type MapFrame } from './map-grid.js';
import { nearestEnvironment } from './nearest-environment.js';
import { SHORTFALL, SIGNAL_BANDS, signalBasis, type SignalBand, type SignalBasis } from './signal-basis.js';

const USUAL_CELL_M = 20;
const MARGIN_M = 150;
/** Cells times transmitters: what takes a few seconds, and what takes about a minute. */
const [USUAL_PAIRS, MOST_PAIRS] = [3_000_000, 60_000_000];
/** The same in cells, for a plan with few transmitters. */
const [USUAL_CELLS, MOST_CELLS] = [150_000, 4_000_000];
/** A transmitter that is not the best server has its terrain loss worked out once for a block this many cells wide. */
const BLOCK_CELLS = 3;

/** `basis.meanings` says what each band holds. `server` is a position in `servers`. */
export interface SignalMap extends MapFrame, Record<SignalBand, Float32Array> {
  servers: { siteId: string; sector: number }[];
  basis: SignalBasis;
}

interface Sender {
  end: PathEnd;
  cells: readonly BuiltCell[];
  firstServer: number;
  powerDbm: number;
  /** Power and gain, less the margin. */
  beamDbm: number;
  /** By block of the current band of rows; NaN until it is worked out. */
  blockLossDb: Float32Array;
}

/** In the order of the scenario's sites. */
function sendersOf(scenario: Instance, plan: Plan): Sender[] {
  const { stations, bases, relays } = applyDecisions(scenario, plan);
  const built = new Map([...stations, ...bases, ...relays].map((one) => [one.site.id, one]));
  let servers = 0;
  return scenario.sites
    .flatMap(({ id }) => built.get(id) ?? [])
    .map(({ site, cells, powerDbm }) => ({
      end: scenario.linkModel.paths.endAt(site),
      cells,
      firstServer: (servers += cells.length) - cells.length,
      powerDbm,
      beamDbm: powerDbm + cells[0].gainDb - scenario.parameters.radio.shadowMarginDb,
      blockLossDb: new Float32Array(),
    }));
}

function frameFor(
  { sites, crs }: Instance,
  transmitters: readonly Sender[],
  cellM: number | undefined,
): MapFrame {
  const points = sites.filter(({ roles }) => roles.includes('DEMAND') || roles.includes('TEST_POINT'));
  const toDisplay = displayConverter(crs);
  const box = boxAround(
    [...points, ...transmitters.map(({ end }) => end.site)].map(({ x, y }) => toDisplay([x, y])),
    MARGIN_M,
  );
  const [widthM, heightM] = sizeM(box);
  const finestM = (pairs: number, cells: number): number =>
    Math.sqrt((widthM * heightM) / Math.min(cells, pairs / transmitters.length));
  if (cellM === undefined)
    return frameOver(box, Math.max(USUAL_CELL_M, 10 * Math.ceil(finestM(USUAL_PAIRS, USUAL_CELLS) / 10)));
  const leastM = Math.ceil(finestM(MOST_PAIRS, MOST_CELLS));
  if (cellM >= leastM) return frameOver(box, cellM);
  const message = `Cells of ${cellM} m are too many for this plan. The finest map has cells of ${leastM} m.`;
  throw new InputError({ code: 'LIMIT_EXCEEDED', field: 'cellM', message });
}

/** Surveyed links say nothing of the places between their sites. */
export function hasSignalMap(
  { model, parameters }: Pick<Instance, 'model' | 'parameters'>,
  { objective }: Pick<Plan, 'objective'>,
): boolean {
  return isAble(model, 'RADIO') && objective !== null && parameters.radio.propagation.model !== 'LINKS_ONLY';
}

function shortfallOf(basis: SignalBasis, downlinkMbps: number, uplinkMbps: number): number {
  if (downlinkMbps === 0 || downlinkMbps < basis.minDownlinkMbps) return SHORTFALL.DOWNLINK;
  return uplinkMbps < basis.minUplinkMbps ? SHORTFALL.UPLINK : SHORTFALL.NONE;
}

/** What the scenario's usual terminal gets all over a plan's area. Without `cellM`, it is ready in seconds. */
export function signalMap(scenario: Instance, plan: Plan, cellM?: number): SignalMap {
  if (!hasSignalMap(scenario, plan))
    throw new InputError({
      code: 'NOT_FOUND',
      message: 'A signal map needs a plan with transmitters and a propagation model.',
    });
  const { linkModel } = scenario;
  const { paths, noiseDbm } = linkModel;
  const { terminal, propagation } = scenario.parameters.radio;
  const transmitters = sendersOf(scenario, plan);
  const frame = frameFor(scenario, transmitters, cellM);
  const servers = transmitters.flatMap(({ cells }) =>
    cells.map(({ site, sector }) => ({ siteId: site.id, sector })),
  );
  const basis = signalBasis(scenario, plan.radio?.cells !== undefined);
  const bands = Object.fromEntries(SIGNAL_BANDS.map((band) => [band, emptyValues(frame)]));
  const map = { ...frame, servers, basis, ...(bands as Record<SignalBand, Float32Array>) };
  const environmentAt = nearestEnvironment(scenario, frame.box);
  const fromDisplay = fromDisplayConverter(scenario.crs);
  const levelDbm = new Float64Array(servers.length);
  const strongestDbm = new Float64Array(transmitters.length);
  /** By transmitter: what its cells send at their loads, over the noise, at a terminal that faces it. */
  const loadedSnr = new Float64Array(transmitters.length);
  const order = [...transmitters.keys()];

  const listenAt = (column: number, row: number): void => {
    const place = centreOf(frame, column, row);
    const [x, y] = fromDisplay(place);
    const receiver = paths.endAt({ id: '', roles: ['TEST_POINT'], x, y, environment: environmentAt(place) });
    const routes = transmitters.map(({ end, cells, beamDbm, firstServer }, index) => {
      const path = paths.between(end, receiver);
      const onBeamDbm = beamDbm + receiver.terminalGainDb - paths.levelLossDb(path);
      strongestDbm[index] = -Infinity;
      for (const cell of cells) {
        levelDbm[firstServer + cell.sector] = onBeamDbm - patternLossDb(cell, path);
        strongestDbm[index] = Math.max(strongestDbm[index], levelDbm[firstServer + cell.sector]);
      }
      return path;
    });
    // Terrain only takes away, so once a transmitter is weaker on level ground than the best so far, it cannot serve.
    order.sort((one, other) => strongestDbm[other] - strongestDbm[one] || one - other);
    let [bestDbm, best, faced, ownLoadedSnr] = [-Infinity, NaN, 0, 0];
    loadedSnr.fill(0);
    for (const index of order) {
      const { end, cells, firstServer, blockLossDb } = transmitters[index];
      const [block, mayServe] = [Math.floor(column / BLOCK_CELLS), strongestDbm[index] > bestDbm];
      if (!mayServe && !plan.radio?.cells) break;
      if (mayServe || Number.isNaN(blockLossDb[block]))
        blockLossDb[block] = propagation.terrainWeight * paths.diffractionDb(end, receiver, routes[index]);
      for (let sector = 0; sector < cells.length; sector++) {
        const dbm = levelDbm[firstServer + sector] - blockLossDb[block];
        const sent = cells[sector].load * gainOf(noiseDbm - dbm);
        loadedSnr[index] += sent;
        if (dbm > bestDbm) [bestDbm, best, faced, ownLoadedSnr] = [dbm, firstServer + sector, index, sent];
      }
    }
    if (Number.isNaN(best)) return;
    let interference = -ownLoadedSnr;
    for (let index = 0; index < routes.length; index++) {
      const offBeamDb = terminalLossDb(terminal, routes[index].bearingDeg, routes[faced].bearingDeg);
      interference += offBeamDb === 0 ? loadedSnr[index] : loadedSnr[index] * gainOf(offBeamDb);
    }
    const snr = fromDb(bestDbm - noiseDbm);
    const sinr = snr / (1 + Math.max(0, interference));
    const { end, powerDbm } = transmitters[faced];
    const uplinkSnr = snr * linkModel.uplinkPerDownlinkSnr(end.site, receiver.site, powerDbm);
    const [downlinkMbps, uplinkMbps] = [
      linkModel.downlinkSpeedMbps(sinr),
      linkModel.uplinkSpeedMbps(uplinkSnr),
    ];
    const cell = row * frame.columns + column;
    map.signalDbm[cell] = bestDbm;
    map.sinrDb[cell] = toDb(sinr);
    map.server[cell] = best;
    map.rsrpDbm[cell] = bestDbm - toDb(basis.subcarrierCount);
    map.downlinkMbps[cell] = downlinkMbps;
    map.uplinkMbps[cell] = uplinkMbps;
    map.shortfall[cell] = shortfallOf(basis, downlinkMbps, uplinkMbps);
  };

  for (let row = 0; row < frame.rows; row++) {
    for (const transmitter of row % BLOCK_CELLS === 0 ? transmitters : [])
      transmitter.blockLossDb = new Float32Array(Math.ceil(frame.columns / BLOCK_CELLS)).fill(NaN);
    for (let column = 0; column < frame.columns; column++) listenAt(column, row);
  }
  return map;
}
