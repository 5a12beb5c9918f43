// Imported first, and only by programs of our own: a library must leave its host's process alone.
import { setFlagsFromString } from 'node:v8';

// By default V8 recompiles much WebAssembly that is only briefly hot. That costs the embedded database a second at
// its start, and HiGHS about a fifth of its processor time on small cases.
setFlagsFromString('--wasm-tiering-budget=50000000');
// Otherwise graphql runs slow self-checks, and graphql-ws tells clients the text of internal errors.
process.env.NODE_ENV = 'production';
