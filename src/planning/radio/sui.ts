import type { PropagationParameters } from '../scenario/parameters/radio.js';
import { freeSpaceLossDb, type PathLossModel } from './path-loss-model.js';

const REFERENCE_M = 100;
const TERRAINS = {
  A: { constant: 4.6, perM: 0.0075, timesM: 12.6, terminalSlopeDb: 10.8 },
  B: { constant: 4.0, perM: 0.0065, timesM: 17.1, terminalSlopeDb: 10.8 },
  C: { constant: 3.6, perM: 0.005, timesM: 20, terminalSlopeDb: 20 },
};

/** The Stanford University Interim (Erceg) model. Nearer than its reference distance, it is free space. */
export function sui({ frequencyMHz, terrain, shadowingDb }: PropagationParameters): PathLossModel {
  const { constant, perM, timesM, terminalSlopeDb } = TERRAINS[terrain];
  const referenceDb = freeSpaceLossDb(REFERENCE_M, frequencyMHz) + 6 * Math.log10(frequencyMHz / 2000);
  return {
    stationHeightM: 30,
    terminalHeightM: 2,
    validity: {
      frequencyMHz: [1900, 11_000],
      distanceM: [REFERENCE_M, 8000],
      stationHeightM: [10, 80],
      terminalHeightM: [2, 10],
    },
    lossDb({ distanceM, stationHeightM, terminalHeightM }) {
      const freeSpaceDb = freeSpaceLossDb(distanceM, frequencyMHz);
      if (distanceM < REFERENCE_M) return freeSpaceDb + shadowingDb;
      const exponent = constant - perM * stationHeightM + timesM / stationHeightM;
      const fittedDb =
        referenceDb +
        10 * exponent * Math.log10(distanceM / REFERENCE_M) -
        terminalSlopeDb * Math.log10(terminalHeightM / 2);
      return Math.max(fittedDb, freeSpaceDb) + shadowingDb;
    },
  };
}
