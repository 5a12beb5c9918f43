// What a customer gets over one link, and whether that is what is sold.
import { z } from 'zod';
import type { Instance } from '../instance.js';
import { readsGroup } from '../models/declarations.js';
import { real } from '../plan/part-fields.js';
import type { Plan } from '../plan/plan.js';
import type { Site } from '../scenario/features.js';
import { fromDb, toDb } from './link-model.js';
import { hasTerminal, terminalAt } from './terminal.js';

const maybe = (description: string): z.ZodNullable<z.ZodNumber> =>
  z.number().nullable().describe(description);
const verdict = (description: string): z.ZodNullable<z.ZodBoolean> =>
  z.boolean().nullable().describe(description);

export const linkSpeedsSchema = z.object({
  layers: z.int().describe('MIMO streams on the downlink.'),
  downlinkShare: real("The downlink's share of the time."),
  minSinrDb: maybe('Nothing is served below this SINR, in dB; null for no limit.'),
  rateMbps: real('On the downlink, with the whole band and no interference, in Mbit/s. 0 below minSinrDb.'),
  plannedSinrDb: maybe(
    "At the plan's loads, in dB; null unless the plan serves the receiver from the sender.",
  ),
  plannedRateMbps: maybe('The downlink speed at that SINR, in Mbit/s.'),
  uplinkPowerDbm: maybe("The terminal's power, in dBm; null if the receiver is no demand or test point."),
  uplinkSnrDb: maybe('At the mast, over the whole band, in dB; null with no terminal or no signal.'),
  uplinkRateMbps: maybe('With the whole band, in Mbit/s; null with no terminal.'),
  minDownlinkMbps: maybe('The downlink speed that is sold, in Mbit/s; null if none is.'),
  minUplinkMbps: maybe('The uplink speed that is sold, in Mbit/s; null if none is.'),
  meetsDownlink: verdict('Whether plannedRateMbps, or else rateMbps, reaches minDownlinkMbps.'),
  meetsUplink: verdict('Whether uplinkRateMbps reaches minUplinkMbps.'),
});

/** A plan may hold a speed at exactly what is sold, and that is worked out again here with other rounding. */
const SPEED_ROUNDING = 1e-6;

const reaches = (speedMbps: number, soldMbps: number | null): boolean | null =>
  soldMbps === null ? null : speedMbps >= soldMbps * (1 - SPEED_ROUNDING);

/** `powerDbm` is the sender's, and `snrDb` the downlink's at that power. */
export function linkSpeeds(
  { model, parameters: { radio, wcn }, linkModel }: Instance,
  { from, to, powerDbm, snrDb }: { from: Site; to: Site; powerDbm: number; snrDb: number },
  plan?: Plan,
): z.output<typeof linkSpeedsSchema> {
  const isCustomer = hasTerminal(to);
  const [minDownlinkMbps, minUplinkMbps] = [wcn.minDownlinkMbps, wcn.minUplinkMbps].map((soldMbps) =>
    isCustomer && readsGroup(model, 'wcn') && soldMbps > 0 ? soldMbps : null,
  );
  const planned = plan?.radio?.demands.find(
    ({ siteId, servedBy }) => siteId === to.id && servedBy.some(({ stationId }) => stationId === from.id),
  );
  const plannedSinrDb = planned?.sinrDb ?? null;
  const plannedRateMbps =
    plannedSinrDb === null ? null : radio.bandwidthMHz * linkModel.efficiency(fromDb(plannedSinrDb));
  const rateMbps = linkModel.downlinkSpeedMbps(fromDb(snrDb));
  const uplinkSnr = fromDb(snrDb) * linkModel.uplinkPerDownlinkSnr(from, to, powerDbm);
  const uplinkRateMbps = linkModel.uplinkSpeedMbps(uplinkSnr);
  return {
    layers: radio.layers,
    downlinkShare: radio.downlinkShare,
    minSinrDb: radio.minSinrDb,
    rateMbps,
    plannedSinrDb,
    plannedRateMbps,
    uplinkPowerDbm: isCustomer ? terminalAt(to, radio).powerDbm : null,
    uplinkSnrDb: isCustomer && uplinkSnr > 0 ? toDb(uplinkSnr) : null,
    uplinkRateMbps: isCustomer ? uplinkRateMbps : null,
    minDownlinkMbps,
    minUplinkMbps,
    meetsDownlink: reaches(plannedRateMbps ?? rateMbps, minDownlinkMbps),
    meetsUplink: reaches(uplinkRateMbps, minUplinkMbps),
  };
}
