import type { ModelName } from '../scenario/scenario.js';
import type { PlanningModel } from './model.js';
import { ponWcn } from './pon-wcn/model.js';
import { pon } from './pon/model.js';
import { wcn } from './wcn/model.js';

export const MODELS: Record<ModelName, PlanningModel> = {
  PON_WCN: ponWcn,
  WCN: wcn,
  PON: pon,
};
