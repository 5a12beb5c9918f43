import type { PropagationParameters } from '../scenario/parameters/radio.js';
import { cost231Hata } from './cost231-hata.js';
import type { PathLossModel } from './path-loss-model.js';
import { sui } from './sui.js';
import { tr38901 } from './tr38901.js';

const UNLIMITED = { stationHeightM: 30, terminalHeightM: 1.5, validity: {} };

export function pathLossModel(parameters: PropagationParameters): PathLossModel {
  switch (parameters.model) {
    case 'LOG_DISTANCE':
      return {
        ...UNLIMITED,
        lossDb: ({ distanceM }) =>
          parameters.lossAt1mDb + 10 * parameters.exponent * Math.log10(Math.max(1, distanceM)),
      };
    case 'LINKS_ONLY':
      return { ...UNLIMITED, lossDb: () => Infinity };
    case 'COST231_HATA':
      return cost231Hata(parameters);
    case 'SUI':
      return sui(parameters);
    case 'TR38901':
      return tr38901(parameters);
  }
}
