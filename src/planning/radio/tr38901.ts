// 3GPP TR 38.901, table 7.4.1-1, without shadow fading and with an effective environment height of 1 m.
import type { PropagationParameters } from '../scenario/parameters/radio.js';
import { LIGHT_M_PER_MICROSECOND, type PathLossModel, type RadioPath } from './path-loss-model.js';

const { log10, max, min } = Math;
const NEAREST_M = 10;

function slantM({ distanceM, stationHeightM, terminalHeightM }: RadioPath): number {
  return Math.hypot(max(NEAREST_M, distanceM), stationHeightM - terminalHeightM);
}

const URBAN = {
  URBAN_MACRO: {
    stationHeightM: 25,
    clear: { constantDb: 28, slopeDb: 22, breakpointDb: 9 },
    blocked: { constantDb: 13.54, slopeDb: 39.08, frequencyDb: 20, heightDbPerM: 0.6 },
  },
  URBAN_MICRO: {
    stationHeightM: 10,
    clear: { constantDb: 32.4, slopeDb: 21, breakpointDb: 9.5 },
    blocked: { constantDb: 22.4, slopeDb: 35.3, frequencyDb: 21.3, heightDbPerM: 0.3 },
  },
};

function urban(environment: keyof typeof URBAN, frequencyMHz: number): PathLossModel {
  const { stationHeightM: usualHeightM, clear, blocked } = URBAN[environment];
  const logGHz = log10(frequencyMHz / 1000);
  return {
    stationHeightM: usualHeightM,
    terminalHeightM: 1.5,
    validity: {
      frequencyMHz: [500, 100_000],
      distanceM: [NEAREST_M, 5000],
      stationHeightM: [usualHeightM, usualHeightM],
      terminalHeightM: [1.5, 22.5],
    },
    lossDb(path) {
      const { distanceM, stationHeightM, terminalHeightM } = path;
      const logSlant = log10(slantM(path));
      const clearances = max(0.1, stationHeightM - 1) * max(0.1, terminalHeightM - 1);
      const breakpointM = (4 * clearances * frequencyMHz) / LIGHT_M_PER_MICROSECOND;
      const distanceDb =
        distanceM <= breakpointM
          ? clear.slopeDb * logSlant
          : 40 * logSlant -
            clear.breakpointDb * log10(breakpointM ** 2 + (stationHeightM - terminalHeightM) ** 2);
      const clearDb = clear.constantDb + distanceDb + 20 * logGHz;
      if (path.lineOfSight) return clearDb;
      const blockedDb =
        blocked.constantDb +
        blocked.slopeDb * logSlant +
        blocked.frequencyDb * logGHz -
        blocked.heightDbPerM * (terminalHeightM - 1.5);
      return max(clearDb, blockedDb);
    },
  };
}

function rural({
  frequencyMHz,
  buildingHeightM,
  streetWidthM,
  lineOfSight,
}: PropagationParameters): PathLossModel {
  const frequencyGHz = frequencyMHz / 1000;
  const clutter = buildingHeightM ** 1.72;
  const nearDb = (lengthM: number): number =>
    20 * log10((40 * Math.PI * lengthM * frequencyGHz) / 3) +
    min(0.03 * clutter, 10) * log10(lengthM) -
    min(0.044 * clutter, 14.77) +
    0.002 * log10(buildingHeightM) * lengthM;
  return {
    stationHeightM: 35,
    terminalHeightM: 1.5,
    validity: {
      frequencyMHz: [500, 30_000],
      distanceM: [NEAREST_M, lineOfSight ? 10_000 : 5000],
      stationHeightM: [10, 150],
      terminalHeightM: [1, 10],
    },
    lossDb(path) {
      const { distanceM, stationHeightM, terminalHeightM } = path;
      const lengthM = slantM(path);
      const breakpointM =
        (2 * Math.PI * stationHeightM * terminalHeightM * frequencyMHz) / LIGHT_M_PER_MICROSECOND;
      const clearDb =
        distanceM <= breakpointM ? nearDb(lengthM) : nearDb(breakpointM) + 40 * log10(lengthM / breakpointM);
      if (path.lineOfSight) return clearDb;
      const blockedDb =
        161.04 -
        7.1 * log10(streetWidthM) +
        7.5 * log10(buildingHeightM) -
        (24.37 - 3.7 * (buildingHeightM / stationHeightM) ** 2) * log10(stationHeightM) +
        (43.42 - 3.1 * log10(stationHeightM)) * (log10(lengthM) - 3) +
        20 * log10(frequencyGHz) -
        (3.2 * log10(11.75 * terminalHeightM) ** 2 - 4.97);
      return max(clearDb, blockedDb);
    },
  };
}

/** Urban macro was fitted to masts of one height, and has no term for lower ones. Ground above the receiver's counts as height. */
function withLowMasts(model: PathLossModel, dbPerDecade: number): PathLossModel {
  return {
    ...model,
    lossDb(path) {
      const heightM = path.mastHeightM + max(0, path.groundRiseM);
      return model.lossDb(path) + dbPerDecade * max(0, log10(model.stationHeightM / heightM));
    },
  };
}

export function tr38901(parameters: PropagationParameters): PathLossModel {
  const { environment, frequencyMHz, lowMastDbPerDecade } = parameters;
  if (environment === 'RURAL_MACRO') return rural(parameters);
  const model = urban(environment, frequencyMHz);
  return environment === 'URBAN_MACRO' && lowMastDbPerDecade > 0
    ? withLowMasts(model, lowMastDbPerDecade)
    : model;
}
