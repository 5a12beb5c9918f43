// The subcarriers that a band is taken to have, for RSRP. A scenario names no standard, so these are 5G NR's.
import type { RadioParameters } from '../scenario/parameters/radio.js';

const SUBCARRIERS_PER_BLOCK = 12;
/** Resource blocks by subcarrier spacing in kHz and band in MHz: 3GPP TS 38.104, tables 5.3.2-1 and 5.3.2-2. */
const RESOURCE_BLOCKS: Record<number, Record<number, number | undefined>> = {
  15: { 5: 25, 10: 52, 15: 79, 20: 106, 25: 133, 30: 160, 40: 216, 50: 270 },
  30: {
    5: 11,
    10: 24,
    15: 38,
    20: 51,
    25: 65,
    30: 78,
    40: 106,
    50: 133,
    60: 162,
    70: 189,
    80: 217,
    90: 245,
    100: 273,
  },
  120: { 50: 32, 100: 66, 200: 132, 400: 264 },
};
/** About what those tables leave between the guard bands, for a width that they lack. */
const USED_SHARE = 0.95;
/** Networks use 15 kHz in the low bands, as LTE does. The standard has it for no wider band than this. */
const [LOW_BANDS_BELOW_MHZ, WIDEST_LOW_BAND_MHZ] = [3000, 50];
/** The end of NR's frequency range 1. */
const MID_BANDS_UP_TO_MHZ = 7125;

export interface Subcarriers {
  count: number;
  spacingKHz: number;
}

function spacingKHzOf({ bandwidthMHz, propagation: { frequencyMHz } }: RadioParameters): number {
  if (frequencyMHz > MID_BANDS_UP_TO_MHZ) return 120;
  return frequencyMHz < LOW_BANDS_BELOW_MHZ && bandwidthMHz <= WIDEST_LOW_BAND_MHZ ? 15 : 30;
}

export function subcarriersOf(radio: RadioParameters): Subcarriers {
  const spacingKHz = spacingKHzOf(radio);
  const blocks =
    RESOURCE_BLOCKS[spacingKHz][radio.bandwidthMHz] ??
    Math.floor((USED_SHARE * 1000 * radio.bandwidthMHz) / (SUBCARRIERS_PER_BLOCK * spacingKHz));
  return { count: SUBCARRIERS_PER_BLOCK * Math.max(1, blocks), spacingKHz };
}
