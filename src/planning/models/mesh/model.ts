import { relayCellProblems } from '../../scenario/roles.js';
import type { PlanningModel } from '../model.js';
import { checkMesh } from './check/check-mesh.js';
import { MESH_METHODS } from './solve-mesh.js';
import { meshLimits } from './mesh-headroom.js';

export const mesh: PlanningModel = {
  methods: MESH_METHODS,
  defaultEngine: 'highs',
  requirements: relayCellProblems,
  growthLimits: meshLimits,
  check: checkMesh,
};
