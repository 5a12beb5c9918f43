// The least SINR and the speeds that are sold, as limits on linear ratios.
import type { Instance } from '../../instance.js';
import { fromDb } from '../../radio/link-model.js';
import type { Site } from '../../scenario/features.js';

export interface SpeedLimits {
  /** Of a served demand, for `minSinrDb` and the downlink's speed together. Infinity if no SINR gives that speed. */
  leastSinr: number;
  /** By demand: the downlink SNR from a station of the usual power at which the uplink is just fast enough. */
  leastServingSnr: Float64Array;
  /** By station: its power over the usual one, which does the uplink no good. */
  powerRatio: Float64Array;
}

export function speedLimits(
  { linkModel, parameters, demands }: Instance,
  stations: readonly Site[],
): SpeedLimits {
  const { radio, wcn } = parameters;
  const uplinkSnr = linkModel.uplink.sinrFor(wcn.minUplinkMbps / radio.bandwidthMHz);
  return {
    leastSinr: Math.max(
      radio.minSinrDb === null ? 0 : fromDb(radio.minSinrDb),
      linkModel.downlink.sinrFor(wcn.minDownlinkMbps / radio.bandwidthMHz),
    ),
    leastServingSnr: Float64Array.from(
      demands,
      (site) => uplinkSnr / linkModel.uplinkPerDownlinkSnr({}, site),
    ),
    powerRatio: Float64Array.from(stations, ({ powerDbm = radio.stationPowerDbm }) =>
      fromDb(powerDbm - radio.stationPowerDbm),
    ),
  };
}
