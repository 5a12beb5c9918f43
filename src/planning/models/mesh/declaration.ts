import type { z } from 'zod';
import { groupBy, sumOf } from '../../collections.js';
import { chainLinks, type ModelDeclaration } from '../declaration.js';
import { meshPlanSchema, meshSchema, type MeshPlan } from './schema.js';

declare module '../../scenario/scenario.js' {
  interface ModelNames {
    MESH: true;
  }
}
declare module '../../scenario/parameters/index.js' {
  interface ModelParameters {
    mesh: z.output<typeof meshSchema>;
  }
}
declare module '../../plan/plan.js' {
  interface PlanParts {
    mesh?: MeshPlan;
  }
}

export const MESH: ModelDeclaration = {
  name: 'MESH',
  question: 'Which mesh of relays carries the traffic to the base at the least cost?',
  abilities: ['RADIO', 'BASE', 'COST_CURVE'],
  roles: ['BASE', 'RELAY', 'DEMAND'],
  readsOfSite: ({ roles }) => ({
    demandMbps: roles.includes('DEMAND'),
    uplinkMbps: roles.includes('DEMAND'),
  }),
  sharedGroups: ['radio'],
  own: { key: 'mesh', parameters: meshSchema, plan: meshPlanSchema },
  needsLineOfSight: true,
  limitWords: { 'mesh.channels': 'the number of channels' },
  draw({ mesh }) {
    const { access = [], backbone = [], nodes } = mesh ?? {};
    const demands = [...groupBy(access, ({ siteId }) => siteId)].map(([siteId, parts]) => {
      const carriedMbps = sumOf(parts, ({ downlinkMbps }) => downlinkMbps);
      return { siteId, demandMbps: carriedMbps, rateMbps: carriedMbps };
    });
    const links = [
      ...access.flatMap(({ nodeId, siteId }) => chainLinks([nodeId, siteId])),
      ...backbone.map(({ fromId, toId }) => ({ kind: 'BACKBONE', fromId, toId }) as const),
    ];
    return { links, demands, nodes };
  },
};
