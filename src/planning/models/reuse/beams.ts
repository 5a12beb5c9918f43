// Paths apart from patterns, so that turning an antenna or a terminal costs no propagation.
import { maxOf, range } from '../../collections.js';
import type { Instance } from '../../instance.js';
import { belowHorizonDeg, lossTowardDb, type Cell } from '../../radio/antenna.js';
import { gainOf } from '../../radio/gain-table.js';
import type { Site } from '../../scenario/features.js';
import { siteWith, type SectorAim, type SetupChoice } from '../stations/setups.js';

/** The paths from one station to the receivers that list it. */
export interface Beams {
  /** In rising order. The other arrays follow it. */
  receivers: Int32Array;
  bearingDeg: Float64Array;
  /** By mast: on the main beam, at a terminal that faces it. */
  snr: Float64Array[];
  /** By mast. */
  belowHorizonDeg: Float64Array[];
}

type Antenna = Pick<Cell, 'azimuthDeg' | 'antenna' | 'pattern'>;

function aimed({ antenna, pattern }: Antenna, { azimuthDeg, downtiltDeg }: SectorAim): Antenna {
  return { azimuthDeg, antenna: { ...antenna, downtiltDeg }, pattern };
}

/** Writes one sector's SNR at each of the receivers to `into`, from the place `start`. */
export function sectorSnrs(
  beams: Beams,
  cell: Antenna,
  mast: number,
  aim: SectorAim,
  into: Float64Array,
  start = 0,
): void {
  const antenna = aimed(cell, aim);
  const { bearingDeg } = beams;
  const snr = beams.snr[mast];
  const belowDeg = beams.belowHorizonDeg[mast];
  const backLossDb = cell.pattern?.mostLossDb ?? cell.antenna.frontToBackDb;
  const backGain = gainOf(backLossDb);
  for (let at = 0; at < snr.length; at++) {
    const lossDb = lossTowardDb(antenna, bearingDeg[at], belowDeg[at]);
    into[start + at] = snr[at] * (lossDb === backLossDb ? backGain : gainOf(lossDb));
  }
}

/** An antenna that loses no more in any direction than the sector does under any aim. Null stands for one that loses nothing. */
export function bestCaseOf(
  cell: Antenna,
  { azimuthsDeg, tiltsDeg, usual }: SetupChoice,
  sector: number,
): Antenna | null {
  const aim = usual.sectors.at(sector);
  if (!aim || azimuthsDeg.length > 0 || (cell.pattern && tiltsDeg.length > 0)) return null;
  return aimed(cell, tiltsDeg.length > 0 ? { ...aim, downtiltDeg: null } : aim);
}

/** No setup gives the sector a higher SNR at the receiver in the place `at`. */
export function ceilingAt(
  beams: Omit<Beams, 'receivers'>,
  bestCase: Antenna | null,
  at: number,
  mastCount = beams.snr.length,
): number {
  let most = 0;
  for (let mast = 0; mast < mastCount; mast++) {
    const lossDb = bestCase
      ? lossTowardDb(bestCase, beams.bearingDeg[at], beams.belowHorizonDeg[mast][at])
      : 0;
    most = Math.max(most, lossDb === 0 ? beams.snr[mast][at] : beams.snr[mast][at] * gainOf(lossDb));
  }
  return most;
}

/** The beams to those receivers that have a new number, which is otherwise -1, each SNR times its factor. */
export function someBeams(beams: Beams, numberOf: Int32Array, factorOf: (receiver: number) => number): Beams {
  const kept = range(beams.receivers.length).filter((at) => numberOf[beams.receivers[at]] >= 0);
  const factors = kept.map((at) => factorOf(beams.receivers[at]));
  const cut = (row: Float64Array): Float64Array => new Float64Array(kept.map((at) => row[at]));
  return {
    receivers: new Int32Array(kept.map((at) => numberOf[beams.receivers[at]])),
    bearingDeg: cut(beams.bearingDeg),
    snr: beams.snr.map((row) => new Float64Array(kept.map((at, place) => row[at] * factors[place]))),
    belowHorizonDeg: beams.belowHorizonDeg.map(cut),
  };
}

/** Listens at one receiver after another, in their order, and gathers the paths that are worth keeping. */
export class BeamSurvey {
  readonly mastCount: number;
  /** By mast: the stations at that height, or at their own if they have fewer. */
  private readonly senders: Site[][];
  /** By station, then sector. */
  private readonly bestCases: (Antenna | null)[][];
  /** By station: its paths to the present receiver. */
  private readonly present: Omit<Beams, 'receivers'>;
  /** By station: for each kept receiver, its number and bearing, and then the SNR and angle of each mast. */
  private readonly kept: number[][];

  constructor(
    private readonly scenario: Instance,
    stations: readonly Site[],
    private readonly choices: readonly SetupChoice[],
    private readonly snrPerGain: number,
  ) {
    this.mastCount = Math.max(
      1,
      maxOf(choices, ({ masts }) => masts.length),
    );
    this.senders = range(this.mastCount).map((mast) =>
      stations.map((site, station) =>
        mast > 0 && mast < choices[station].masts.length
          ? siteWith(site, choices[station], { mast, sectors: [] })
          : site,
      ),
    );
    this.bestCases = choices.map((choice, station) => {
      const [cell] = scenario.linkModel.gains.cellsOf(stations[station]);
      return range(choice.mostSectors).map((sector) => bestCaseOf(cell, choice, sector));
    });
    const rows = (): Float64Array[] => this.senders.map(() => new Float64Array(stations.length));
    this.present = { bearingDeg: new Float64Array(stations.length), snr: rows(), belowHorizonDeg: rows() };
    this.kept = stations.map(() => []);
  }

  /** Returns the `count` nearest stations, and a SNR that no other reaches. */
  listen(receiver: Site, count: number): { near: number[]; mostSnr: number } {
    const { present, snrPerGain } = this;
    const near: number[] = [];
    const mostGain = maxOf(this.senders.entries(), ([mast, senders]) =>
      this.scenario.linkModel.gains.pathsAround(senders, receiver, count, (station, gain, path) => {
        if (mast === 0) near.push(station);
        present.bearingDeg[station] = path.bearingDeg;
        present.snr[mast][station] = snrPerGain * gain;
        present.belowHorizonDeg[mast][station] = belowHorizonDeg(path);
      }),
    );
    return { near, mostSnr: snrPerGain * mostGain };
  }

  /** By sector of a near station: the most that any setup gives the present receiver. */
  ceilings(station: number): number[] {
    const mastCount = this.choices[station].masts.length;
    return this.bestCases[station].map((bestCase) => ceilingAt(this.present, bestCase, station, mastCount));
  }

  keep(station: number, receiver: number): void {
    const { bearingDeg, snr, belowHorizonDeg: belowDeg } = this.present;
    this.kept[station].push(receiver, bearingDeg[station]);
    for (let mast = 0; mast < this.choices[station].masts.length; mast++)
      this.kept[station].push(snr[mast][station], belowDeg[mast][station]);
  }

  /** By station. */
  beams(): Beams[] {
    return this.kept.map((values, station) => {
      const { masts } = this.choices[station];
      const width = 2 + 2 * masts.length;
      const column = (place: number): Float64Array =>
        new Float64Array(values.length / width).map((_, at) => values[at * width + place]);
      return {
        receivers: Int32Array.from(column(0)),
        bearingDeg: column(1),
        snr: masts.map((_, mast) => column(2 + 2 * mast)),
        belowHorizonDeg: masts.map((_, mast) => column(3 + 2 * mast)),
      };
    });
  }
}
