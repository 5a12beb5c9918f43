import type { MilpEngine } from '../../milp/engine.js';
import { LinearProgram } from '../../milp/linear-program.js';
import type { PlanParts } from '../../plan/plan.js';
import type { Instance } from '../../instance.js';
import type { Deadline } from '../../search/deadline.js';
import { named } from '../../wording.js';
import type { GrowthLimit } from '../model.js';
import { bothWaysMbps, type MeshLayout, type MeshProblem } from './mesh-problem.js';
import { addFlows } from './mesh-program.js';

/** The same nodes, with traffic routed so that the fullest node or link has most room to grow. */
export function balanced(
  problem: MeshProblem,
  layout: MeshLayout,
  engine: MilpEngine,
  deadline: Deadline,
): MeshLayout {
  if (!problem.traffic.some(bothWaysMbps)) return layout;
  const program = new LinearProgram();
  const [one, peakLoad] = [program.continuous(0, 1, 1), program.continuous(1)];
  const read = addFlows(
    program,
    problem,
    layout.channel.map(() => one),
    { isUsable: (node) => layout.channel[node] > 0, peakLoad },
  );
  const { values } = engine.solve(program, deadline);
  return values && values[peakLoad] < 1 - 1e-6 ? { channel: layout.channel, ...read(values) } : layout;
}

export function meshLimits({ parameters, sites }: Instance, { mesh }: PlanParts): GrowthLimit[] {
  return [
    ...(mesh?.nodes ?? []).map(({ siteId, airtime }) => ({
      limit: 'AIRTIME',
      factor: 1 / airtime,
      event: `${named(sites, siteId)} has no airtime left`,
    })),
    ...(mesh?.backbone ?? []).map((flow) => ({
      limit: 'BACKBONE',
      factor: parameters.mesh.backboneMbps / bothWaysMbps(flow),
      event: `the backbone link from ${named(sites, flow.fromId)} to ${named(sites, flow.toId)} is full`,
    })),
  ];
}
