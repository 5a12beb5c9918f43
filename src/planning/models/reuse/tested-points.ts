import { sumOf } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { TestedPoint } from '../../plan/radio-plan.js';
import { fromDb, toDb } from '../../radio/link-model.js';
import { isDirectional, terminalAt, terminalLossDb } from '../../radio/terminal.js';
import type { Site } from '../../scenario/features.js';
import { COVERED } from '../stations/site-choice.js';

/** Each point with the station that covers it best, if it is covered. Its terminal faces that station. */
export function testedPoints(
  { testPoints, linkModel, parameters }: Instance,
  stations: readonly Site[],
): [TestedPoint, Site?][] {
  const { radio, wcn } = parameters;
  const snrPerGain = linkModel.snrPerGain(wcn.pilotPowerDbm ?? radio.stationPowerDbm);
  const rows = stations.map((station) => linkModel.gains.rows(station, testPoints));
  const terminals = testPoints.map((site) => terminalAt(site, radio));
  const turnsAway = wcn.cooperation && terminals.some(isDirectional);
  const bearingsDeg = turnsAway
    ? stations.map((station) => linkModel.gains.bearingsDeg(station, testPoints))
    : null;
  return testPoints.map(({ id }, point) => {
    let [source, strongest] = [0, 0];
    rows.forEach((own, station) => {
      for (const gains of own) if (gains[point] > strongest) [source, strongest] = [station, gains[point]];
    });
    const heardOf = (station: number): number =>
      sumOf(rows[station], (gains) => gains[point]) *
      (bearingsDeg
        ? fromDb(-terminalLossDb(terminals[point], bearingsDeg[station][point], bearingsDeg[source][point]))
        : 1);
    const snr = snrPerGain * (wcn.cooperation ? sumOf(rows.keys(), heardOf) : strongest);
    const covered = snr >= COVERED * fromDb(wcn.coverageSnrDb);
    return [
      { siteId: id, snrDb: snr > 0 ? toDb(snr) : null, covered },
      covered ? stations[source] : undefined,
    ];
  });
}
