import type { Instance } from '../../instance.js';
import { fromDb } from '../../radio/link-model.js';
import { isDirectional, terminalAt } from '../../radio/terminal.js';
import type { Site } from '../../scenario/features.js';
import type { SetupChoice } from '../stations/setups.js';
import { COVERED } from '../stations/site-choice.js';
import type { Tuning } from '../stations/tuning.js';
import { BeamSurvey, type Beams } from './beams.js';

/** With cooperation, the search leaves out a station that can give a point no more than this share of its pilot. */
const FAINT_SHARE = 0.02;
/** Up to this many pairs of a station and a test point, it leaves out none. */
const FEW_PAIRS = 10_000;

/** How the search finds the coverage of stations that it sets up itself. */
export interface PilotBeams {
  /** By station, as shares of the threshold. Null where antennas and terminals do not turn. */
  pilotBeams: Beams[] | null;
  /** Whether the pilots of several cells count together. A directional terminal turns away from some, so none is counted on. */
  addsPilots: boolean;
  /** If false, the search may take a point as dark that is covered. */
  isCoverageExact: boolean;
}

export interface Pilots extends PilotBeams {
  /** By station, then test point: the most SNR of its cells together, or without cooperation of its best. */
  snr: Float64Array[];
  /** If false, far stations count as silent. That is safe for a search, but not for a bound. */
  areWhole: boolean;
}

/**
 * A point that its near stations cannot cover hears them all, so whether a point can be covered is always exact.
 * `choices` is null where antennas and terminals do not turn.
 */
export function pilotsOf(
  scenario: Instance,
  stations: readonly Site[],
  choices: readonly SetupChoice[] | null,
  testPoints: readonly Site[],
  { mostWholePilots, nearPilots }: Tuning,
): Pilots {
  const {
    linkModel,
    parameters: { radio, wcn },
  } = scenario;
  const snrPerGain = linkModel.snrPerGain(wcn.pilotPowerDbm ?? radio.stationPowerDbm);
  const threshold = fromDb(wcn.coverageSnrDb);
  const survey = choices && new BeamSurvey(scenario, stations, choices, snrPerGain / threshold);
  const pairs = stations.length * testPoints.length;
  const heard = pairs * (survey?.mastCount ?? 1) <= mostWholePilots ? stations.length : nearPilots;
  const addsPilots = wcn.cooperation && !testPoints.some((site) => isDirectional(terminalAt(site, radio)));
  const leastShare = addsPilots ? (pairs > FEW_PAIRS ? FAINT_SHARE : 0) : COVERED;
  const snr = stations.map(() => new Float64Array(testPoints.length));
  const together = (one: number, other: number): number =>
    wcn.cooperation ? one + other : Math.max(one, other);
  testPoints.forEach((site, point) => {
    let near: number[] = [];
    const listenTo = (count: number): number => {
      let total = 0;
      const hear = (station: number, sector: number, level: number): void => {
        snr[station][point] = together(sector === 0 ? 0 : snr[station][point], level);
        total = together(total, level);
      };
      if (!survey)
        linkModel.gains.around(stations, site, count, (station, sector, gain) =>
          hear(station, sector, snrPerGain * gain),
        );
      near = survey?.listen(site, count).near ?? [];
      for (const station of near)
        survey?.ceilings(station).forEach((share, sector) => hear(station, sector, threshold * share));
      return total;
    };
    if (listenTo(heard) < threshold && heard < stations.length) listenTo(stations.length);
    for (const station of near)
      if (snr[station][point] > leastShare * threshold) survey?.keep(station, point);
  });
  const areWhole = heard >= stations.length;
  const isCoverageExact = areWhole && (!survey || !wcn.cooperation || leastShare === 0);
  return { snr, areWhole, pilotBeams: survey?.beams() ?? null, addsPilots, isCoverageExact };
}
