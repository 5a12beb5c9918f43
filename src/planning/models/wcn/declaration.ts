import type { ModelDeclaration } from '../declaration.js';

declare module '../../scenario/scenario.js' {
  interface ModelNames {
    WCN: true;
  }
}

export const WCN: ModelDeclaration = {
  name: 'WCN',
  question: 'Which base stations carry the traffic at the least cost? Their fiber is not planned or priced.',
  abilities: ['RADIO', 'COST_CURVE'],
  sharedGroups: ['wcn', 'radio'],
  cooperationGroup: 'wcn',
};
