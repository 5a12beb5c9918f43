import type { Instance } from '../../instance.js';
import type { PlanWarning } from '../../plan/plan.js';
import type { PlannedCell, RadioPlan } from '../../plan/radio-plan.js';
import { sitesById } from '../../scenario/features.js';
import { counted, figure, listed, named } from '../../wording.js';

/** About where the most robust coding of LTE and NR stops working. */
const USUAL_LEAST_SINR_DB = -7;
/** A warning spells out this many changes. */
const CHANGES_NAMED = 12;

function ignoredSettings({ parameters, sites }: Instance): PlanWarning[] {
  const ignored = [
    ...(parameters.wcn.minLinkPowerDbm === null ? [] : ['the least power of a link']),
    ...(sites.some(({ section }) => section !== undefined) ? ["the sites' sections"] : []),
  ];
  const message = `With frequency reuse, power is spread evenly and every cell is heard everywhere, so the plan ignores ${ignored.join(' and ')}.`;
  return ignored.length > 0 ? [{ code: 'IGNORED_WITH_REUSE', message }] : [];
}

function lowSinr({ parameters, sites }: Instance, { demands }: RadioPlan): PlanWarning[] {
  const ids = demands.filter(({ sinrDb }) => (sinrDb ?? 0) < USUAL_LEAST_SINR_DB).map(({ siteId }) => siteId);
  const message =
    `The plan serves ${counted(ids.length, 'demand')} at a SINR under ${USUAL_LEAST_SINR_DB} dB, where real equipment keeps no link: ` +
    `${listed(ids, sites)}. Set radio.minSinrDb to rule that out.`;
  return parameters.radio.minSinrDb === null && ids.length > 0 ? [{ code: 'LOW_SINR', message }] : [];
}

function reaimedSectors(scenario: Instance, { cells = [] }: RadioPlan): PlanWarning[] {
  if (!scenario.parameters.wcn.aiming?.turnsBuilt) return [];
  const sites = sitesById(scenario);
  const changeOf = ({ stationId, sector, azimuthDeg, downtiltDeg }: PlannedCell): string[] => {
    const site = sites.get(stationId);
    if (site?.state !== 'EXISTING') return [];
    const was = scenario.linkModel.gains.cellsOf(site)[sector];
    const angles = [
      ['azimuth', was.azimuthDeg, azimuthDeg],
      ['tilt', was.antenna.downtiltDeg, downtiltDeg],
    ] as const;
    const words = angles.flatMap(([angle, from, to]) =>
      from === to ? [] : `${angle} from ${figure(from ?? 0)}° to ${figure(to ?? 0)}°`,
    );
    return words.length > 0
      ? [`sector ${sector} of ${named([site], stationId)}, ${words.join(' and ')}`]
      : [];
  };
  const changes = cells.flatMap(changeOf);
  const rest = changes.length > CHANGES_NAMED ? `; and ${changes.length - CHANGES_NAMED} more` : '';
  const message = `The plan re-aims ${counted(changes.length, 'built sector')}, and puts no price on that work: ${changes.slice(0, CHANGES_NAMED).join('; ')}${rest}.`;
  return changes.length > 0 ? [{ code: 'SECTORS_REAIMED', message }] : [];
}

export function reuseWarnings(scenario: Instance, part: RadioPlan): PlanWarning[] {
  return [...ignoredSettings(scenario), ...lowSinr(scenario, part), ...reaimedSectors(scenario, part)];
}
