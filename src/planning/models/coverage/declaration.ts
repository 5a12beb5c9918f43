import type { z } from 'zod';
import { chainLinks, type ModelDeclaration } from '../declaration.js';
import { coveragePlanSchema, coverageSchema, type CoveragePlan } from './schema.js';

declare module '../../scenario/scenario.js' {
  interface ModelNames {
    COVERAGE: true;
  }
}
declare module '../../scenario/parameters/index.js' {
  interface ModelParameters {
    coverage: z.output<typeof coverageSchema>;
  }
}
declare module '../../plan/plan.js' {
  interface PlanParts {
    coverage?: CoveragePlan;
  }
}

export const COVERAGE: ModelDeclaration = {
  name: 'COVERAGE',
  question: 'Which stations and relays give the best coverage for their cost?',
  abilities: ['RADIO'],
  roles: ['STATION', 'RELAY', 'DEMAND', 'TEST_POINT'],
  readsOfSite: ({ roles }, { coverage }) => ({
    weight: coverage.goal === 'MOST_WEIGHT' && (roles.includes('DEMAND') || roles.includes('TEST_POINT')),
  }),
  unreadParameters: ({ coverage }) => (coverage.goal === 'LEAST_COST' ? ['coverage.budget'] : []),
  sharedGroups: ['radio'],
  own: { key: 'coverage', parameters: coverageSchema, plan: coveragePlanSchema },
  maximisedQuantity: ({ parameters }) =>
    ({ LEAST_COST: undefined, MOST_POINTS: 'Points served', MOST_WEIGHT: 'Weight served' })[
      parameters.coverage.goal
    ],
  ignoresRates: true,
  keyFigures: ({ coverage }) =>
    coverage && [['Points served', `${coverage.servedPoints} of ${coverage.points.length}`]],
  limitWords: { 'coverage.budget': 'the budget' },
  stationsOf: ({ coverage }) => coverage?.stations,
  draw({ coverage }, { sites }) {
    const { points = [], relayParents = [], stations } = coverage ?? {};
    const [demands, testPoints] = (['DEMAND', 'TEST_POINT'] as const).map((role) =>
      points.filter(({ siteId }) => sites.get(siteId)?.roles.includes(role)),
    );
    const links = [
      ...relayParents.map(
        ({ parentId, siteId }) => ({ kind: 'RELAY', fromId: parentId, toId: siteId }) as const,
      ),
      ...demands.flatMap(({ siteId, serverId, served }) =>
        served && serverId ? chainLinks([serverId, siteId]) : [],
      ),
    ];
    return {
      links,
      demands,
      testPoints: testPoints.map((point) => ({ ...point, covered: point.served })),
      nodes: stations,
    };
  },
};
