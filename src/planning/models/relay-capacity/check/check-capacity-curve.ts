// What a plan states of other sets of relays than its own.
import { z } from 'zod';
import type { Audit } from '../../../checking/audit.js';
import { agrees, reported } from '../../../checking/verifier.js';
import { maxOf, range } from '../../../collections.js';
import type { Instance } from '../../../instance.js';
import type { Site } from '../../../scenario/features.js';
import type { RelayedLinks } from './relayed-links.js';

/** The curve has a point at each end of this many even steps. */
const CURVE_STEPS = 12;

export const curvePointSchema = z.looseObject({
  relayCount: z.int(),
  objective: reported,
  bound: reported,
  relayIds: z.array(z.string()),
});
type CurvePoint = z.output<typeof curvePointSchema>;

interface Best {
  capacityMbps: number;
  headroom: number;
}

// A solve checks many plans of one scenario, and this figure takes every pair of a relay and a subscriber.
const capacityBoundsMbps = new WeakMap<Instance, number>();

/** Each subscriber takes its best way, and all spare band goes to the fastest. */
function bestWith({ demands, parameters }: Instance, links: RelayedLinks, relays: readonly Site[]): Best {
  let totalMbps = 0;
  let neededMHz = 0;
  let topEfficiency = 0;
  for (const site of demands) {
    const efficiency = Math.max(
      links.direct(site),
      maxOf(relays, (relay) => links.through(relay, site, 'BEST')),
    );
    const demandMbps = (site.demandMbps ?? 0) * parameters.growthRatio;
    totalMbps += demandMbps;
    neededMHz += demandMbps && demandMbps / efficiency;
    topEfficiency = Math.max(topEfficiency, efficiency);
  }
  const { bandwidthMHz } = parameters.radio;
  return {
    capacityMbps: totalMbps + (bandwidthMHz - neededMHz) * topEfficiency,
    headroom: bandwidthMHz / neededMHz,
  };
}

/** With a relay at every site that may hold one. */
export function capacityBoundMbps(audit: Audit, links: RelayedLinks): number {
  const usable = audit.sitesOf('RELAY').filter(({ state }) => state !== 'FORBIDDEN');
  const boundMbps =
    capacityBoundsMbps.get(audit.scenario) ?? bestWith(audit.scenario, links, usable).capacityMbps;
  capacityBoundsMbps.set(audit.scenario, boundMbps);
  return boundMbps;
}

const pointName = ({ relayCount }: { relayCount: number }): string => `the point for ${relayCount} relays`;

function verifyPoint(audit: Audit, links: RelayedLinks, point: CurvePoint): void {
  const name = pointName(point);
  if (point.objective === null && point.relayIds.length === 0) return;
  const relays = [
    ...audit
      .bySite(
        point.relayIds.map((siteId) => ({ siteId })),
        'RELAY',
      )
      .keys(),
  ];
  const placed = relays.filter(({ state }) => state !== 'EXISTING').length;
  if (placed > point.relayCount || relays.some(({ state }) => state === 'FORBIDDEN'))
    audit.misreport(`The relayIds of ${name} cannot all be placed.`);
  const best = bestWith(audit.scenario, links, relays);
  const objective =
    audit.scenario.parameters.relayCapacity.goal === 'MOST_HEADROOM' ? best.headroom : best.capacityMbps;
  audit.verifyFields(name, point, { objective });
  if (typeof point.bound === 'number' && point.bound < objective && !agrees(point.bound, objective))
    audit.misreport(
      `The bound of ${name} is given as ${point.bound}, which its relays beat at ${objective}.`,
    );
}

/** Only the exact method draws the curve, so it may be empty. */
export function checkCapacityCurve(audit: Audit, links: RelayedLinks, curve: readonly CurvePoint[]): void {
  if (curve.length === 0) return;
  const least = audit.sitesOf('RELAY').filter(({ state }) => state === 'REQUIRED').length;
  const most = audit.scenario.parameters.relayCapacity.relays;
  const counts = new Set(
    range(CURVE_STEPS + 1).map((step) => least + Math.round((step * (most - least)) / CURVE_STEPS)),
  );
  audit.verifyList(
    'relayCapacity.capacityByRelayCount',
    curve,
    pointName,
    [...counts].map((relayCount) => ({
      name: pointName({ relayCount }),
      figures: {},
      verifyRest: (point) => verifyPoint(audit, links, point),
    })),
  );
}
