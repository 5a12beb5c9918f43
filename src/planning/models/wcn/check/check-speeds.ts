// What a served customer must get, whatever the traffic: the least SINR, and the speeds that are sold.
import { exceeds, type Audit } from '../../../checking/audit.js';
import { maxOf } from '../../../collections.js';
import { figure } from '../../../wording.js';
import type { CellNetwork, Heard } from './cell-network.js';
import { decibelsOf } from './check-service.js';

export interface Speeds {
  downlinkSpeedMbps: number;
  uplinkSpeedMbps: number;
}

/** Holds a demand that has servers to those limits. */
export function checkSpeeds(
  audit: Audit,
  network: CellNetwork,
  demand: number,
  { snr, disturbance }: Omit<Heard, 'loudest'>,
): Speeds {
  const { demands, linkModel, parameters } = audit.scenario;
  const { radio, wcn } = parameters;
  const site = demands[demand];
  const servers = network.servers[demand];
  if (servers.length === 0) return { downlinkSpeedMbps: 0, uplinkSpeedMbps: 0 };
  const fail = (code: string, fault: string): void =>
    audit.fail(code, `${network.preface}"${site.id}" ${fault}.`, site.id);
  const sinr = snr / disturbance;
  if (radio.minSinrDb !== null && exceeds(10 ** (radio.minSinrDb / 10) / sinr, 1))
    fail(
      'MIN_SINR',
      `is served at a SINR of ${figure(decibelsOf(sinr))} dB, under the least of ${radio.minSinrDb} dB`,
    );
  const downlinkSpeedMbps = radio.bandwidthMHz * linkModel.efficiency(sinr);
  const uplinkSpeedMbps = linkModel.uplinkSpeedMbps(
    maxOf(
      servers,
      ({ cell, gains }) =>
        network.snrPerGain * gains[demand] * linkModel.uplinkPerDownlinkSnr(cell.site, site),
    ),
  );
  if (exceeds(wcn.minDownlinkMbps, downlinkSpeedMbps))
    fail(
      'SLOW_DOWNLINK',
      `gets ${figure(downlinkSpeedMbps)} Mbit/s on the downlink, and is sold ${wcn.minDownlinkMbps}`,
    );
  if (exceeds(wcn.minUplinkMbps, uplinkSpeedMbps))
    fail(
      'SLOW_UPLINK',
      `gets ${figure(uplinkSpeedMbps)} Mbit/s on the uplink, and is sold ${wcn.minUplinkMbps}`,
    );
  return { downlinkSpeedMbps, uplinkSpeedMbps };
}
