// npm run bench:server -- [PART...] measures the running server, on a throwaway PostgreSQL from Debian's packages.
import { Argument, program } from 'commander';
import { DATA_PARTS } from './data-parts.mjs';
import { MAP_PARTS } from './map-parts.mjs';
import { TEAM_PARTS } from './team-parts.mjs';

const PARTS = { ...DATA_PARTS, ...MAP_PARTS, ...TEAM_PARTS };

program
  .addArgument(new Argument('[parts...]', 'the default is all').choices(Object.keys(PARTS)))
  .option('--town <file>', 'the scenario for growth, in place of the example town')
  .parse();

for (const name of program.args.length > 0 ? program.args : Object.keys(PARTS))
  await PARTS[name](program.opts());
