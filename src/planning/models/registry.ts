import type { ModelName } from '../scenario/scenario.js';
import { coverage } from './coverage/model.js';
import { mesh } from './mesh/model.js';
import type { PlanningModel } from './model.js';
import { ponWcn } from './pon-wcn/model.js';
import { pon } from './pon/model.js';
import { relayCapacity } from './relay-capacity/model.js';
import { relayChains } from './relay-chains/model.js';
import { wcn } from './wcn/model.js';

export const MODELS: Record<ModelName, PlanningModel> = {
  PON_WCN: ponWcn,
  WCN: wcn,
  PON: pon,
  RELAY_CAPACITY: relayCapacity,
  RELAY_CHAINS: relayChains,
  MESH: mesh,
  COVERAGE: coverage,
};
