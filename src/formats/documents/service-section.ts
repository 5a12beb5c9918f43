// What a plan's customers get, and with what equipment.
import { sortedBy, sumOf } from '../../planning/collections.js';
import type { RadioPlan } from '../../planning/plan/radio-plan.js';
import { sitesById } from '../../planning/scenario/features.js';
import type { Scenario } from '../../planning/scenario/scenario.js';
import { megabits } from '../../planning/wording.js';
import { rounded } from './figures.js';
import { paragraph, section, table, type Content } from './html.js';

function premisesSentence(scenario: Scenario, { demands, unserved = [] }: RadioPlan): Content {
  const sites = sitesById(scenario);
  if (!demands.some(({ siteId }) => sites.get(siteId)?.premises !== undefined)) return null;
  const [premises, subscribers] = (['premises', 'subscribers'] as const).map((field) => {
    const [all, left] = [demands, unserved].map((own: readonly { siteId: string }[]) =>
      sumOf(own, ({ siteId }) => sites.get(siteId)?.[field] ?? 1),
    );
    return `${rounded(all - left)} of ${rounded(all)} ${field}`;
  });
  return paragraph(`The served demands stand for ${premises}, and for ${subscribers}.`);
}

/** Empty for a plan that states no speeds, as without frequency reuse. */
export function serviceSection(scenario: Scenario, radio: RadioPlan): Content {
  const { wcn } = scenario.parameters;
  const served = radio.demands.filter(({ servedBy }) => servedBy.length > 0);
  const links = [
    ['Downlink', wcn.minDownlinkMbps, served.flatMap(({ downlinkSpeedMbps }) => downlinkSpeedMbps ?? [])],
    ['Uplink', wcn.minUplinkMbps, served.flatMap(({ uplinkSpeedMbps }) => uplinkSpeedMbps ?? [])],
  ] as const;
  const rows = links.flatMap(([link, soldMbps, speedsMbps]) => {
    if (speedsMbps.length === 0) return [];
    const rising = sortedBy(speedsMbps, Number);
    const atShare = (share: number): string => megabits(rising[Math.floor(share * (rising.length - 1))]);
    return [[link, soldMbps > 0 ? megabits(soldMbps) : 'None', ...[0, 0.5, 1].map(atShare)]];
  });
  return section(
    'What customers get',
    premisesSentence(scenario, radio),
    rows.length > 0 &&
      paragraph(
        "A speed is that of one customer at a served demand, with the whole band and at the plan's loads.",
      ),
    table(['Speed', 'Sold', 'Slowest', 'Median', 'Fastest'], rows),
  );
}
