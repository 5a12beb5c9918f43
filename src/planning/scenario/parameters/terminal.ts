import { z } from 'zod';
import { decibels, lossDecibels, money } from '../values.js';

const beamwidthDeg = z.number().min(1).max(360).nullable();
const frontToBackDb = z.number().min(0).max(100);

const MEANING = {
  gainDb: "The gain of the customer's antenna, in dB. It is added to radio.antennaGainDb.",
  entryLossDb: 'The loss through the wall to a terminal indoors, in dB.',
  beamwidthDeg: "REUSED: the antenna's width between its 3 dB points, in degrees. Null is omnidirectional.",
  frontToBackDb: "The most that the terminal's pattern loses against its main beam, in dB.",
  powerDbm: 'Transmit power on the uplink, in dBm.',
  cost: "REUSED: the price of one terminal, paid for each of a served demand's subscribers.",
};

export const terminalSchema = z.strictObject({
  gainDb: decibels.default(0).describe(MEANING.gainDb),
  entryLossDb: lossDecibels.default(0).describe(MEANING.entryLossDb),
  beamwidthDeg: beamwidthDeg.default(null).describe(MEANING.beamwidthDeg),
  frontToBackDb: frontToBackDb.default(20).describe(MEANING.frontToBackDb),
  powerDbm: decibels.default(23).describe(MEANING.powerDbm),
  cost: money.default(0).describe(MEANING.cost),
});

export const siteTerminalSchema = z
  .strictObject({
    gainDb: decibels.optional().describe(MEANING.gainDb),
    entryLossDb: lossDecibels.optional().describe(MEANING.entryLossDb),
    beamwidthDeg: beamwidthDeg.optional().describe(MEANING.beamwidthDeg),
    frontToBackDb: frontToBackDb.optional().describe(MEANING.frontToBackDb),
    powerDbm: decibels.optional().describe(MEANING.powerDbm),
    cost: money.optional().describe(MEANING.cost),
  })
  .meta({
    title: 'SiteTerminal',
    description: 'What the terminal at a demand or a test point has in place of radio.terminal.',
  });

export type Terminal = z.output<typeof terminalSchema>;
