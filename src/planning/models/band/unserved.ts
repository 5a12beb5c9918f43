import { sumOf } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { PlanWarning } from '../../plan/plan.js';
import { trafficOf, type RadioPlan, type UnservedDemand } from '../../plan/radio-plan.js';
import type { Site } from '../../scenario/features.js';
import { counted, listed, megabits } from '../../wording.js';

export function unservedWarning(part: RadioPlan, sites: readonly Site[]): PlanWarning[] {
  const ids = part.unserved?.map(({ siteId }) => siteId) ?? [];
  const { askedMbps, servedMbps } = trafficOf(part);
  const message =
    `As the share of traffic to serve allows, ${megabits(askedMbps - servedMbps)} of ${megabits(askedMbps)} are not served, ` +
    `at ${counted(ids.length, 'demand')}: ${listed(ids, sites)}.`;
  return ids.length > 0 ? [{ code: 'DEMANDS_LEFT_OUT', message }] : [];
}

/** Why a demand is left out of a shared band, of which the others use `usedMHz`. */
export function unservedInBand(
  scenario: Instance,
  site: Site,
  stations: readonly Site[],
  usedMHz: number,
): UnservedDemand {
  const { linkModel, model, parameters } = scenario;
  const { radio, wcn, pon, growthRatio } = parameters;
  const snrs = stations.map((station) => linkModel.snr(station, site, radio.stationPowerDbm));
  const snr = wcn.cooperation ? sumOf(snrs, Number) : Math.max(0, ...snrs);
  const entry = { siteId: site.id, demandMbps: growthRatio * (site.demandMbps ?? 0) };
  const leastMHz = entry.demandMbps / linkModel.efficiency(snr);
  const [needed, free] = [leastMHz, radio.bandwidthMHz - usedMHz].map(
    (mhz) => `${Number(mhz.toPrecision(3))} MHz`,
  );
  if (snr === 0) return { ...entry, cause: 'NO_SIGNAL', message: 'No built station reaches it.' };
  if (model === 'PON_WCN' && entry.demandMbps > pon.portCapacityMbps)
    return {
      ...entry,
      cause: 'PORT_CAPACITY',
      message: `It is more than a port's ${megabits(pon.portCapacityMbps)}.`,
    };
  if (leastMHz > radio.bandwidthMHz)
    return {
      ...entry,
      cause: 'WEAK_SIGNAL',
      message: `Even at full power, it needs ${needed}: more than the whole band.`,
    };
  const message = `It needs ${needed} at full power, and more with the power that others leave. ${free} are free.`;
  return { ...entry, cause: 'NO_CAPACITY', message };
}
