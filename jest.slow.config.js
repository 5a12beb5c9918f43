// The suites that start several servers or a browser, or solve a town many times, which .ci/run runs after the others.
import config from './jest.config.js';

export default { ...config, testMatch: ['**/*.slow.test.ts'], testPathIgnorePatterns: [] };
