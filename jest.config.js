// Inside Jest's sandbox every read of a global is slow, which would make the solvers several times slower.
// Jest's own sandboxInjectedGlobals does not reach ES modules.
const LOCAL_GLOBALS =
  'const { Math, Infinity, NaN, Number, Array, Map, Set, Float64Array, Int32Array, Uint8Array } = globalThis;';

export default {
  testEnvironment: 'node',
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['\\.slow\\.test\\.ts$'],
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  globalSetup: '<rootDir>/test/support/global-setup.js',
  globalTeardown: '<rootDir>/test/support/global-teardown.js',
  maxWorkers: 2,
  workerIdleMemoryLimit: '1500MB',
  // A process cannot exit while V8 still optimises a MILP engine's WebAssembly. That takes half a second on idle cores,
  // which is all that Jest allows before it warns of a leak.
  workerGracefulExitTimeout: 15_000,
  testTimeout: 120_000,
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2023',
          output: { preamble: LOCAL_GLOBALS },
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, useDefineForClassFields: false },
        },
      },
    ],
  },
};
