import type { InputProblem } from '../input-error.js';
import { readsGroup } from '../models/declarations.js';
import type { Scenario } from '../scenario/scenario.js';
import { counted, listed } from '../wording.js';
import { cellsAt } from './antenna.js';
import { reuseOnlyProblems } from './reuse-only.js';

function tiltProblems({ sites, parameters, antennaPatterns }: Scenario): InputProblem[] {
  return sites.flatMap((site) => {
    const tiltCount = site.downtiltsDeg?.length;
    const sectorCount = tiltCount && cellsAt(site, parameters.radio, antennaPatterns).length;
    if (!tiltCount || !sectorCount || tiltCount === sectorCount) return [];
    const message = `The site "${site.id}" has ${counted(sectorCount, 'sector')}, but ${counted(tiltCount, 'tilt')} in downtiltsDeg.`;
    return { code: 'INVALID_VALUE', field: 'downtiltsDeg', featureId: site.id, message };
  });
}

/** What the radio cannot be worked out with. A stored scenario may have these, as patterns can be imported later. */
export function radioProblems(scenario: Scenario): InputProblem[] {
  const { sites, parameters, antennaPatterns, model } = scenario;
  const names = antennaPatterns.map(({ name }) => name);
  const unknown = (
    field: string,
    owner: string,
    name: string | null | undefined,
    featureId?: string,
  ): InputProblem[] => {
    if (!name || names.includes(name)) return [];
    const known = names.length > 0 ? `The patterns are ${listed(names)}.` : 'Import its MSI or .ant file.';
    return [
      {
        code: 'UNKNOWN_PATTERN',
        field,
        featureId,
        message: `${owner} names the antenna pattern "${name}", which is not here. ${known}`,
      },
    ];
  };
  const { wcn, radio } = parameters;
  const hasLeastPower = readsGroup(model, 'wcn') && wcn.spectrum === 'SHARED' && wcn.minLinkPowerDbm !== null;
  const odd = hasLeastPower
    ? sites.find(
        ({ roles, powerDbm }) =>
          roles.includes('STATION') && (powerDbm ?? radio.stationPowerDbm) !== radio.stationPowerDbm,
      )
    : undefined;
  const message = `wcn.minLinkPowerDbm needs all stations at one power, but "${odd?.id}" has its own. Clear one of the two.`;
  return [
    ...unknown('parameters.radio.antenna.pattern', 'radio.antenna', radio.antenna.pattern),
    ...sites.flatMap(({ id, antenna }) =>
      unknown('antenna.pattern', `The site "${id}"`, antenna?.pattern, id),
    ),
    ...(odd ? [{ code: 'INVALID_VALUE', field: 'powerDbm', featureId: odd.id, message }] : []),
    ...tiltProblems(scenario),
    ...reuseOnlyProblems(scenario),
  ];
}
