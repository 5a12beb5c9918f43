// One line for each model.
export { COVERAGE } from './coverage/declaration.js';
export { MESH } from './mesh/declaration.js';
export { PON_WCN } from './pon-wcn/declaration.js';
export { PON } from './pon/declaration.js';
export { RELAY_CAPACITY } from './relay-capacity/declaration.js';
export { RELAY_CHAINS } from './relay-chains/declaration.js';
export { WCN } from './wcn/declaration.js';
