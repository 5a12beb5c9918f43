import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './files.js';
import { convert } from './gis-files.js';

export const pathOf = (name) => join(ROOT, 'test/fixtures/imports', name);
export const bytesAt = (name) => new Uint8Array(readFileSync(pathOf(name)));
export const read = (names, options) =>
  convert(Object.fromEntries(names.split(' ').map((name) => [name, bytesAt(name)])), options);
