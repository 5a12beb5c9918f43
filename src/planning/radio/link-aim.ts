// The antenna to work a link out with, at a station whose aim a plan has yet to choose.
import { sortedBy } from '../collections.js';
import type { Instance } from '../instance.js';
import { readsGroup } from '../models/declarations.js';
import { setupChoiceAt } from '../models/stations/setups.js';
import type { Site } from '../scenario/features.js';
import { patternLossDb } from './antenna.js';

export function isNewStation({ model }: Instance, { roles, state }: Site): boolean {
  return readsGroup(model, 'wcn') && roles.includes('STATION') && state !== 'EXISTING';
}

/** The site with the azimuth and the tilt on offer that suit this receiver best. Null if the scenario fixes both. */
export function bestAimed(scenario: Instance, site: Site, receiver: Site): Site | null {
  if (!isNewStation(scenario, site)) return null;
  const { azimuthsDeg, tiltsDeg } = setupChoiceAt(scenario, site);
  const [turns, tilts] = [azimuthsDeg.length > 0, tiltsDeg.length > 0];
  if (!turns && !tilts) return null;
  const { linkModel } = scenario;
  const options = linkModel.gains.cellsOf(site).flatMap((cell) =>
    (turns ? azimuthsDeg : [cell.azimuthDeg]).flatMap((azimuthDeg) =>
      (tilts ? tiltsDeg : [cell.antenna.downtiltDeg]).map((downtiltDeg) => ({
        ...cell,
        azimuthDeg,
        antenna: { ...cell.antenna, downtiltDeg },
      })),
    ),
  );
  const path = linkModel.path(site, receiver);
  const [{ azimuthDeg, antenna }] = sortedBy(options, (cell) => patternLossDb(cell, path));
  return {
    ...site,
    azimuthsDeg: [azimuthDeg ?? 0],
    downtiltsDeg: antenna.downtiltDeg === null ? undefined : [antenna.downtiltDeg],
  };
}
