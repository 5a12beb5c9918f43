// Writes schema.graphql. With --check, fails if the file is stale.
import { readFileSync, writeFileSync } from 'node:fs';
import { schemaText } from '../dist/api/graphql/schema.js';

const file = new URL('../schema.graphql', import.meta.url);
if (!process.argv.includes('--check')) writeFileSync(file, schemaText());
else if (readFileSync(file, 'utf8') !== schemaText()) {
  console.error('schema.graphql is stale. Run `npm run schema`.');
  process.exit(1);
}
