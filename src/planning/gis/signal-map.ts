import { applyDecisions, type BuiltCell } from '../built-network.js';
import { displayConverter, fromDisplayConverter } from '../geometry/display.js';
import { InputError } from '../input-error.js';
import type { Instance } from '../instance.js';
import { isAble } from '../models/declarations.js';
import type { Plan } from '../plan/plan.js';
import { patternLossDb } from '../radio/antenna.js';
import { toDb } from '../radio/link-model.js';
import type { PathEnd } from '../radio/paths.js';
import { boxAround, centreOf, emptyValues, frameOver, sizeM, type MapFrame } from './map-grid.js';

const USUAL_CELL_M = 20;
const MARGIN_M = 150;
/** Cells times transmitters: what takes a few seconds, and what takes about a minute. */
const [USUAL_PAIRS, MOST_PAIRS] = [3_000_000, 60_000_000];
/** The same in cells, for a plan with few transmitters. */
const [USUAL_CELLS, MOST_CELLS] = [150_000, 4_000_000];
/** A transmitter that is not the best server has its terrain loss worked out once for a block this many cells wide. */
const BLOCK_CELLS = 3;
const NEPERS_PER_DB = Math.LN10 / 10;

export interface SignalMap extends MapFrame {
  /** From the best server, after the shadow margin. */
  signalDbm: Float32Array;
  /** Of that server alone, with every other cell at its planned load. Without reuse, that is the SNR. */
  sinrDb: Float32Array;
  /** A position in `servers`. */
  server: Float32Array;
  servers: { siteId: string; sector: number }[];
}

interface Sender {
  end: PathEnd;
  cells: readonly BuiltCell[];
  firstServer: number;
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

/** What a receiver at the usual height hears all over a plan's area. Without `cellM`, it is ready in seconds. */
export function signalMap(scenario: Instance, plan: Plan, cellM?: number): SignalMap {
  if (!hasSignalMap(scenario, plan))
    throw new InputError({
      code: 'NOT_FOUND',
      message: 'A signal map needs a plan with transmitters and a propagation model.',
    });
  const { paths, noiseDbm } = scenario.linkModel;
  const { terrainWeight } = scenario.parameters.radio.propagation;
  const transmitters = sendersOf(scenario, plan);
  const frame = frameFor(scenario, transmitters, cellM);
  const servers = transmitters.flatMap(({ cells }) =>
    cells.map(({ site, sector }) => ({ siteId: site.id, sector })),
  );
  const map = {
    ...frame,
    servers,
    signalDbm: emptyValues(frame),
    sinrDb: emptyValues(frame),
    server: emptyValues(frame),
  };
  const fromDisplay = fromDisplayConverter(scenario.crs);
  const levelDbm = new Float64Array(servers.length);
  const strongestDbm = new Float64Array(transmitters.length);
  const order = [...transmitters.keys()];

  const listenAt = (column: number, row: number): void => {
    const [x, y] = fromDisplay(centreOf(frame, column, row));
    const receiver = paths.endAt({ id: '', roles: ['TEST_POINT'], x, y });
    const routes = transmitters.map(({ end, cells, beamDbm, firstServer }, index) => {
      const path = paths.between(end, receiver);
      const onBeamDbm = beamDbm - paths.levelLossDb(path);
      strongestDbm[index] = -Infinity;
      for (const cell of cells) {
        levelDbm[firstServer + cell.sector] = onBeamDbm - patternLossDb(cell, path);
        strongestDbm[index] = Math.max(strongestDbm[index], levelDbm[firstServer + cell.sector]);
      }
      return path;
    });
    // Terrain only takes away, so once a transmitter is weaker on level ground than the best so far, it cannot serve.
    order.sort((one, other) => strongestDbm[other] - strongestDbm[one] || one - other);
    let [bestDbm, best, disturbance, ownDisturbance] = [-Infinity, NaN, 1, 0];
    for (const index of order) {
      const { end, cells, firstServer, blockLossDb } = transmitters[index];
      const [block, mayServe] = [Math.floor(column / BLOCK_CELLS), strongestDbm[index] > bestDbm];
      if (!mayServe && !plan.radio?.cells) break;
      if (mayServe || Number.isNaN(blockLossDb[block]))
        blockLossDb[block] = terrainWeight * paths.diffractionDb(end, receiver, routes[index]);
      for (let sector = 0; sector < cells.length; sector++) {
        const dbm = levelDbm[firstServer + sector] - blockLossDb[block];
        const interference = cells[sector].load * Math.exp(NEPERS_PER_DB * (dbm - noiseDbm));
        disturbance += interference;
        if (dbm > bestDbm) [bestDbm, best, ownDisturbance] = [dbm, firstServer + sector, interference];
      }
    }
    if (Number.isNaN(best)) return;
    const cell = row * frame.columns + column;
    map.signalDbm[cell] = bestDbm;
    map.sinrDb[cell] = bestDbm - noiseDbm - toDb(Math.max(1, disturbance - ownDisturbance));
    map.server[cell] = best;
  };

  for (let row = 0; row < frame.rows; row++) {
    for (const transmitter of row % BLOCK_CELLS === 0 ? transmitters : [])
      transmitter.blockLossDb = new Float32Array(Math.ceil(frame.columns / BLOCK_CELLS)).fill(NaN);
    for (let column = 0; column < frame.columns; column++) listenAt(column, row);
  }
  return map;
}
