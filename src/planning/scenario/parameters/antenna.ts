import { z } from 'zod';
import { decibels, identifier, wholeNumber } from '../values.js';

export const MOST_SECTORS = 12;

const sectors = wholeNumber(1, MOST_SECTORS);
const beamwidthDeg = z.number().min(1).max(360);
const frontToBackDb = z.number().min(0).max(100);
export const downtiltDeg = z.number().min(-90).max(90);

const MEANING = {
  sectors: 'Number of sectors, evenly spread clockwise from true north. One is omnidirectional.',
  beamwidthDeg: "A sector's horizontal width between its 3 dB points, in degrees.",
  frontToBackDb: 'The most that the pattern loses against the main beam, in dB.',
  downtiltDeg: 'Tilt below the horizon, in degrees. With none, there is no vertical pattern.',
  verticalBeamwidthDeg: 'Vertical width between the 3 dB points, in degrees.',
  pattern: 'The name of an imported pattern, in place of the beamwidths and frontToBackDb.',
};

export const antennaSchema = z.strictObject({
  sectors: sectors.default(1).describe(MEANING.sectors),
  beamwidthDeg: beamwidthDeg.default(65).describe(MEANING.beamwidthDeg),
  frontToBackDb: frontToBackDb.default(30).describe(MEANING.frontToBackDb),
  downtiltDeg: downtiltDeg.nullable().default(null).describe(MEANING.downtiltDeg),
  verticalBeamwidthDeg: beamwidthDeg.default(10).describe(MEANING.verticalBeamwidthDeg),
  pattern: identifier.nullable().default(null).describe(MEANING.pattern),
});

export const siteAntennaSchema = z
  .strictObject({
    sectors: sectors.optional().describe(MEANING.sectors),
    beamwidthDeg: beamwidthDeg.optional().describe(MEANING.beamwidthDeg),
    frontToBackDb: frontToBackDb.optional().describe(MEANING.frontToBackDb),
    downtiltDeg: downtiltDeg.nullable().optional().describe(MEANING.downtiltDeg),
    verticalBeamwidthDeg: beamwidthDeg.optional().describe(MEANING.verticalBeamwidthDeg),
    pattern: identifier.nullable().optional().describe(MEANING.pattern),
    gainDb: decibels
      .optional()
      .describe(
        "In place of radio.antennaGainDb, in dB. The default is the gain of the site's own pattern, if it has one.",
      ),
  })
  .meta({ title: 'SiteAntenna', description: "What a site's antenna has in place of radio.antenna." });

export type Antenna = z.output<typeof antennaSchema>;
