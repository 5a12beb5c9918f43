import type { ModelDeclaration } from '../declaration.js';

declare module '../../scenario/scenario.js' {
  interface ModelNames {
    PON: true;
  }
}

export const PON: ModelDeclaration = {
  name: 'PON',
  question: 'Which splitters and fiber routes connect the stations at the least cost?',
  abilities: ['FIBER', 'COST_CURVE'],
  roles: ['OLT', 'SPLITTER', 'STATION'],
  readsOfSite: ({ roles }) => ({ demandMbps: roles.includes('STATION') }),
  sharedGroups: ['pon', 'construction'],
};
