import { groupBy, sortedBy, sumOf } from '../collections.js';
import type { Point } from '../geometry/crs.js';
import { dot } from '../geometry/ground.js';
import { InputError, throwIfAny } from '../input-error.js';
import type { Instance } from '../instance.js';
import { patternLossDb } from '../radio/antenna.js';
import { decadesFromPivot } from '../radio/paths.js';
import { sitesById, type Site } from '../scenario/features.js';
import { listed } from '../wording.js';

/** Readings in a square of this size count as one, their median: that removes fast fading, and waiting at lights. */
export const BIN_M = 10;
/** Under a mast, the pattern's nulls and the position's error outweigh the path. */
export const NEAREST_M = 30;

/** Beyond any cell's reach, so the station or the reading is misplaced. */
const FARTHEST_M = 200_000;

/** One row of a drive test. */
export interface Measurement {
  stationId: string;
  /** Without it, the station's best sector toward the place. */
  sector?: number;
  /** Devices differ by several dB, so each gets its own offset where the power is unknown. */
  device?: string;
  /** In the scenario's coordinates. */
  point: Point;
  heightM?: number;
  /** A path loss leaves the antenna's pattern out. RSRP is the power of one subcarrier. */
  kind: 'pathLossDb' | 'receivedDbm' | 'rsrpDbm';
  value: number;
  /** The cell's power, in the same terms as `value`. */
  powerDbm?: number;
}

/** The readings of one cell in one square. */
export interface Sample {
  /** Null where the power is known, so the loss is. Otherwise the cell, whose samples share an unknown offset. */
  group: string | null;
  stationId: string;
  readings: number;
  /** Metres east and north. */
  flat: Point;
  distanceM: number;
  /** Measured; for a group, as if the cell had the usual power. */
  lossDb: number;
  /** The statistical model alone, with no calibration. */
  modelDb: number;
  decades: number;
  diffractionDb: number;
  /** The scenario has terrain, but no height here. */
  isOffTerrain: boolean;
}

export function median(values: readonly number[]): number {
  const ordered = sortedBy(values, Number);
  return (ordered[(ordered.length - 1) >> 1] + ordered[ordered.length >> 1]) / 2;
}

function stationsOf({ sites, linkModel }: Instance, measurements: readonly Measurement[]): Map<string, Site> {
  const byId = sitesById({ sites });
  const unknown = [...new Set(measurements.map(({ stationId }) => stationId))].filter((id) => !byId.has(id));
  if (unknown.length > 0) {
    const message = `The measurements name the stations ${listed(unknown)}, which the scenario does not have. Add them as sites, or remove their rows.`;
    throw new InputError({ code: 'UNKNOWN_SITE', field: 'station', featureId: unknown[0], message });
  }
  const odd = measurements.find(
    ({ stationId, sector = 0 }) => !linkModel.gains.cellsOf(byId.get(stationId) as Site)[sector],
  );
  const message = `The measurements name sector ${odd?.sector} of "${odd?.stationId}", which it does not have. Sectors count from 0.`;
  throwIfAny(odd ? [{ code: 'UNKNOWN_SECTOR', field: 'sector', featureId: odd.stationId, message }] : []);
  return byId;
}

/** `scenario` must have no calibration. Returns the samples, and how many readings were too near their mast. */
export function samplesOf(
  scenario: Instance,
  measurements: readonly Measurement[],
): { samples: Sample[]; tooNear: number } {
  const { linkModel, parameters } = scenario;
  const { paths, gains } = linkModel;
  const stations = stationsOf(scenario, measurements);
  const endAt = ([x, y]: Point, heightM?: number): ReturnType<typeof paths.endAt> =>
    paths.endAt({ id: '', roles: ['TEST_POINT'], x, y, heightM });
  const { axes } = endAt(measurements[0].point);
  const placed = measurements.map((reading) => {
    const { position } = endAt(reading.point);
    return { ...reading, flat: axes.map((axis) => dot(position, axis)) as Point };
  });
  const bins = groupBy(placed, ({ stationId, sector, device, kind, heightM, powerDbm, flat }) =>
    JSON.stringify([
      stationId,
      sector,
      device,
      kind,
      heightM,
      powerDbm,
      flat.map((metres) => Math.floor(metres / BIN_M)),
    ]),
  );
  let tooNear = 0;
  const samples = [...bins.values()].flatMap((readings): Sample[] => {
    const [{ stationId, sector, device, kind, heightM, powerDbm, flat }] = readings;
    const station = stations.get(stationId) as Site;
    const centre = [0, 1].map(
      (axis) => sumOf(readings, ({ point }) => point[axis]) / readings.length,
    ) as Point;
    const [sender, receiver] = [paths.endAt(station), endAt(centre, heightM)];
    const path = paths.between(sender, receiver);
    if (path.distanceM > FARTHEST_M) {
      const message = `A reading of "${stationId}" is ${Math.round(path.distanceM / 1000)} km from it: the station is at ${station.x}, ${station.y} and the reading at ${readings[0].point.join(', ')}. Mend the one that is misplaced.`;
      throw new InputError({ code: 'FAR_FROM_OTHERS', featureId: stationId, message });
    }
    if (path.distanceM < NEAREST_M) {
      tooNear += readings.length;
      return [];
    }
    const cells = sector === undefined ? gains.cellsOf(station) : [gains.cellsOf(station)[sector]];
    const [cell] = sortedBy(cells, (one) => patternLossDb(one, path));
    const value = median(readings.map((reading) => reading.value));
    const knownDbm = powerDbm ?? (kind === 'receivedDbm' ? station.powerDbm : undefined);
    const sentDbm = (knownDbm ?? parameters.radio.stationPowerDbm) + cell.gainDb - patternLossDb(cell, path);
    const name = [
      stationId,
      ...(gains.cellsOf(station).length > 1 ? [`sector ${cell.sector}`] : []),
      ...(device ? [device] : []),
    ];
    return [
      {
        group: kind === 'pathLossDb' || knownDbm !== undefined ? null : name.join(', '),
        stationId,
        readings: readings.length,
        flat,
        distanceM: path.distanceM,
        lossDb: kind === 'pathLossDb' ? value : sentDbm - value,
        modelDb: paths.levelLossDb(path),
        decades: decadesFromPivot(path.distanceM),
        diffractionDb: paths.diffractionDb(sender, receiver, path),
        isOffTerrain: Number.isNaN(receiver.ground?.groundM ?? 0),
      },
    ];
  });
  return { samples, tooNear };
}
