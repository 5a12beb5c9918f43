import type { PropagationParameters } from '../scenario/parameters/radio.js';
import { freeSpaceLossDb, type PathLossModel } from './path-loss-model.js';

export function cost231Hata({ frequencyMHz, citySize }: PropagationParameters): PathLossModel {
  const logFrequency = Math.log10(frequencyMHz);
  const cityDb = citySize === 'METROPOLITAN' ? 3 : 0;
  return {
    stationHeightM: 30,
    terminalHeightM: 1.5,
    validity: {
      frequencyMHz: [1500, 2000],
      distanceM: [1000, 20_000],
      stationHeightM: [30, 200],
      terminalHeightM: [1, 10],
    },
    lossDb({ distanceM, stationHeightM, terminalHeightM }) {
      const logHeight = Math.log10(stationHeightM);
      const terminalGainDb = (1.1 * logFrequency - 0.7) * terminalHeightM - (1.56 * logFrequency - 0.8);
      const distanceDb = (44.9 - 6.55 * logHeight) * Math.log10(Math.max(1, distanceM) / 1000);
      const fittedDb = 46.3 + 33.9 * logFrequency - 13.82 * logHeight - terminalGainDb + distanceDb + cityDb;
      // Far below its range, the fit would beat free space.
      return Math.max(fittedDb, freeSpaceLossDb(distanceM, frequencyMHz));
    },
  };
}
