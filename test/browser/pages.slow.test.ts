// The pages, and the example that they open on. Each suite works in projects of its own.
import { afterAll, beforeAll, describe } from '@jest/globals';
import { equipmentPageSuite } from '../api/suites/equipment-pages.js';
import { exampleSuite } from '../api/suites/example.js';
import { mapSuite } from '../api/suites/map.js';
import { newDatabase } from '../support/database.js';
import { startServer } from '../support/fiwi.js';

const api = {};

beforeAll(
  async () => Object.assign(api, await startServer(await newDatabase(), { args: ['--example'] })),
  240_000,
);
afterAll(() => api.stop());

describe('the map', () => mapSuite(api));
describe('aimed equipment', () => equipmentPageSuite(api));
describe('the example', () => exampleSuite(api));
