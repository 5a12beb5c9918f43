import { parentPort, workerData } from 'node:worker_threads';
import type { BoundTask } from '../../planning/models/pon-wcn/bounds/streets/bound-task.js';
import { boundOnStreets } from '../../planning/models/pon-wcn/bounds/streets/street-bound.js';
import { isRaised } from './protocol.js';

const { task, cancelFlag } = workerData as { task: BoundTask; cancelFlag: Int32Array };
parentPort?.postMessage(boundOnStreets(task, () => isRaised(cancelFlag)));
