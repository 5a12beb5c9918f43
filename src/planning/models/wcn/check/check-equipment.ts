// A station's mast and the aim of its sectors are decisions, as far as the scenario leaves them open.
import type { Audit } from '../../../checking/audit.js';
import { agrees } from '../../../checking/verifier.js';
import { sortedBy } from '../../../collections.js';
import type { Cell } from '../../../radio/antenna.js';
import type { Site } from '../../../scenario/features.js';
import type { Aiming, Mast } from '../../../scenario/parameters/aiming.js';
import { counted } from '../../../wording.js';
import { cellName } from './cell-network.js';
import type { CellClaim } from './radio-claims.js';

/** Room for the rounding of an angle that was worked out as a multiple of the step. */
const ANGLE_ROUNDING_DEG = 1e-6;

type Fail = (code: string, fault: string) => void;

export interface Equipped {
  /** The site with the plan's height, azimuths and tilts. */
  site: Site;
  /** Undefined at the site's own height. */
  mast: Mast | undefined;
}

/** Of masts of one height, the cheapest is meant. */
function mastOf(audit: Audit, site: Site, heightM: number | undefined, fail: Fail): Mast | undefined {
  const { linkModel, parameters } = audit.scenario;
  const ownM = linkModel.paths.mastHeightM(site);
  if (heightM === undefined || agrees(heightM, ownM)) return undefined;
  const onOffer = site.state === 'EXISTING' ? [] : sortedBy(parameters.wcn.masts, ({ cost }) => cost);
  const mast = onOffer.find((one) => agrees(heightM, one.heightM));
  if (!mast)
    fail(
      'MAST_HEIGHT',
      `has a heightM of ${heightM}, but its site has ${ownM} m and no such mast is on offer there`,
    );
  return mast;
}

/** `keptDeg` has the azimuths of a built station, which may stay wherever they point. */
function checkAzimuths(azimuthsDeg: number[], keptDeg: (number | null)[], aiming: Aiming, fail: Fail): void {
  const { azimuthStepDeg, minSeparationDeg } = aiming;
  azimuthsDeg.forEach((azimuthDeg, sector) => {
    if (azimuthDeg === keptDeg[sector]) return;
    const offStepDeg = azimuthDeg - azimuthStepDeg * Math.round(azimuthDeg / azimuthStepDeg);
    if (Math.abs(offStepDeg) > ANGLE_ROUNDING_DEG || azimuthDeg < 0 || azimuthDeg >= 360)
      fail(
        'AZIMUTH_STEP',
        `points a sector at ${azimuthDeg}°, which is no multiple of ${azimuthStepDeg}° from 0° to under 360°`,
      );
    const near = azimuthsDeg.find((otherDeg, other) => {
      const turnDeg = Math.abs(azimuthDeg - otherDeg) % 360;
      return other !== sector && Math.min(turnDeg, 360 - turnDeg) < minSeparationDeg - ANGLE_ROUNDING_DEG;
    });
    if (near !== undefined)
      fail(
        'SECTOR_SEPARATION',
        `has sectors at ${azimuthDeg}° and ${near}°, which must be ${minSeparationDeg}° apart`,
      );
  });
}

/** What the scenario fixes is left out here, and so is held against the plan's cells like any other figure. */
function aimOf(
  site: Site,
  given: readonly Cell[],
  claims: CellClaim[],
  aiming: Aiming,
  fail: Fail,
): Partial<Site> {
  const isBuilt = site.state === 'EXISTING';
  const kept = isBuilt ? given : [];
  const turns = isBuilt ? given[0].azimuthDeg !== null : site.azimuthsDeg === undefined;
  const hasOwnTilt = site.downtiltsDeg !== undefined || site.antenna?.downtiltDeg !== undefined;
  const tilts = aiming.tiltsDeg.length > 0 && (isBuilt ? given[0].antenna.downtiltDeg !== null : !hasOwnTilt);
  if (!turns && !tilts) return {};
  const leastCount = turns && !isBuilt && !site.downtiltsDeg ? 1 : given.length;
  if (claims.length < leastCount || claims.length > given.length) {
    const allowed = leastCount < given.length ? `from 1 to ${given.length}` : given.length;
    fail('SECTOR_COUNT', `has ${counted(claims.length, 'sector')} in radio.cells, and must have ${allowed}`);
    return {};
  }
  const azimuthsDeg = claims.flatMap(({ azimuthDeg }) => azimuthDeg ?? []);
  const downtiltsDeg = claims.flatMap(({ downtiltDeg }) => downtiltDeg ?? []);
  if ((turns && azimuthsDeg.length < claims.length) || (tilts && downtiltsDeg.length < claims.length)) {
    fail(
      'NOT_AIMED',
      `must state ${turns ? 'an azimuthDeg' : 'a downtiltDeg'}${turns && tilts ? ' and a downtiltDeg' : ''} for each sector`,
    );
    return {};
  }
  if (turns)
    checkAzimuths(
      azimuthsDeg,
      kept.map(({ azimuthDeg }) => azimuthDeg),
      aiming,
      fail,
    );
  for (const [sector, tiltDeg] of tilts ? downtiltsDeg.entries() : []) {
    if (!aiming.tiltsDeg.includes(tiltDeg) && tiltDeg !== kept.at(sector)?.antenna.downtiltDeg)
      fail(
        'TILT_NOT_OFFERED',
        `tilts ${cellName(claims[sector])} by ${tiltDeg}°, which is not among wcn.aiming.tiltsDeg`,
      );
  }
  return { ...(turns && { azimuthsDeg }), ...(tilts && { downtiltsDeg }) };
}

/** A station as the plan builds it. `cells` are the plan's for this station. */
export function checkEquipment(
  audit: Audit,
  site: Site,
  heightM: number | undefined,
  cells: readonly CellClaim[],
): Equipped {
  const { linkModel, parameters } = audit.scenario;
  const { aiming } = parameters.wcn;
  const fail: Fail = (code, fault) => audit.fail(code, `The station "${site.id}" ${fault}.`, site.id);
  const mast = mastOf(audit, site, heightM, fail);
  const isAimed = aiming !== null && (site.state !== 'EXISTING' || aiming.turnsBuilt);
  const inOrder = sortedBy(cells, ({ sector }) => sector);
  const choices = {
    ...(mast && { heightM: mast.heightM }),
    ...(isAimed && aimOf(site, linkModel.gains.cellsOf(site), inOrder, aiming, fail)),
  };
  return { site: Object.keys(choices).length > 0 ? { ...site, ...choices } : site, mast };
}
