// What a signal map's figures rest on, and the sentences that say so in its legends and files.
import type { Instance } from '../instance.js';
import { readsGroup } from '../models/declarations.js';
import { pathLossModel } from '../radio/propagation.js';
import { isDirectional } from '../radio/terminal.js';
import { figure } from '../wording.js';
import { subcarriersOf } from './subcarriers.js';

/** The values of the band `shortfall`. Where both links are too slow, it is DOWNLINK. */
export const SHORTFALL = { NONE: 0, DOWNLINK: 1, UPLINK: 2 } as const;

/** In the order of a GeoTIFF's bands. */
export const SIGNAL_BANDS = [
  'signalDbm',
  'sinrDb',
  'server',
  'rsrpDbm',
  'downlinkMbps',
  'uplinkMbps',
  'shortfall',
] as const;
export type SignalBand = (typeof SIGNAL_BANDS)[number];

export interface SignalBasis {
  subcarrierCount: number;
  /** The speeds that are sold; 0 where none is. */
  minDownlinkMbps: number;
  minUplinkMbps: number;
  minSinrDb: number | null;
  /** What the downlink gives at any SINR that is high enough. */
  topSpeedMbps: number;
  meanings: Record<SignalBand, string>;
}

function terminalWords({ parameters: { radio } }: Instance): string {
  const { terminal, propagation } = radio;
  const heightM = propagation.terminalHeightM ?? pathLossModel(propagation).terminalHeightM;
  return [
    `at ${figure(heightM)} m`,
    terminal.entryLossDb > 0 ? `behind ${figure(terminal.entryLossDb)} dB of wall` : 'outdoors',
    ...(terminal.gainDb === 0 ? [] : [`with the terminal's gain of ${figure(terminal.gainDb)} dB`]),
    `after the shadow margin of ${figure(radio.shadowMarginDb)} dB`,
  ].join(', ');
}

export function signalBasis(scenario: Instance, hasReuse: boolean): SignalBasis {
  const { radio, wcn } = scenario.parameters;
  const { count, spacingKHz } = subcarriersOf(radio);
  const sold = readsGroup(scenario.model, 'wcn') ? wcn : { minDownlinkMbps: 0, minUplinkMbps: 0 };
  const [where, band] = [terminalWords(scenario), `the whole ${figure(radio.bandwidthMHz)} MHz`];
  const others = hasReuse ? 'with every other cell at its planned load' : 'with no interference';
  const facing = isDirectional(radio.terminal) ? ' The terminal faces its strongest cell.' : '';
  return {
    subcarrierCount: count,
    minDownlinkMbps: sold.minDownlinkMbps,
    minUplinkMbps: sold.minUplinkMbps,
    minSinrDb: radio.minSinrDb,
    topSpeedMbps: radio.bandwidthMHz * scenario.linkModel.downlink.mostEfficiency,
    meanings: {
      signalDbm: `The best server's total power over ${band}, ${where}.`,
      sinrDb: `Of the best server alone, ${others}, ${where}.${facing}`,
      server: 'The sector with the strongest signal.',
      rsrpDbm: `The best server's power in one of ${count.toLocaleString('en')} equal subcarriers of ${spacingKHz} kHz, as in 5G NR, ${where}.`,
      downlinkMbps: `What one customer gets with ${band}, ${others}, ${where}.${facing}`,
      uplinkMbps: `What one terminal of ${figure(radio.terminal.powerDbm)} dBm sends to its best server with ${band}, ${where}.`,
      shortfall: `${SHORTFALL.DOWNLINK} where the downlink misses the least SINR or the speed that is sold, ${SHORTFALL.UPLINK} where only the uplink misses its speed, and else ${SHORTFALL.NONE}.`,
    },
  };
}
