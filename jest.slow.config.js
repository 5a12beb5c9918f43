// The suites that start several servers or a browser, which .ci/run runs after the others.
import config from './jest.config.js';

export default { ...config, testMatch: ['**/*.slow.test.ts'], testPathIgnorePatterns: [] };
