#!/usr/bin/env bash
# Installs the package outside the checkout and uses it. The argument is what to install; the default is `npm pack`.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
server=
trap '[ -z "$server" ] || { kill "$server"; wait "$server" || true; }; rm -rf "$folder"' EXIT
unset DATABASE_URL HOST FIWI_DATA_DIR

source=${1:-$folder/$(cd "$root" && npm pack --silent --pack-destination "$folder")}
cd "$folder"
echo '{ "type": "module" }' >package.json
npm install --silent --no-audit --prefer-offline "$source"
fiwi=node_modules/.bin/fiwi

$fiwi example town >town.json
cat >use.ts <<'SOURCE'
import { checkPlan, convertFiles, parseScenario, solveScenario, type Plan } from 'fiwi-planner';

const sites = [{ id: 'a', roles: ['OLT'], x: 0, y: 0 }, { id: 'b', roles: ['STATION'], x: 100, y: 0 }];
const file = parseScenario({ format: 1, crs: 'local', model: 'PON', sites });
const plan: Plan = await solveScenario(file);
if (plan.status !== 'OPTIMAL' || checkPlan(file, plan).violations.length > 0) throw new Error('No checked plan.');
const model: Plan['model'] = 'MESH';
if (plan.model === model || plan.mesh?.nodes.length) throw new Error('A part of another model.');
const bytes = Uint8Array.from('id,x,y,role\na,500000,5500000,OLT\nb,500100,5500000,STATION', (letter) => letter.charCodeAt(0));
if ((await convertFiles([{ name: 'a.csv', bytes }], { crs: 'EPSG:25832' })).scenario.sites.length !== 2) throw new Error('Not converted.');
SOURCE
"$root/node_modules/.bin/tsc" --strict --skipLibCheck --module nodenext --target es2022 use.ts
node use.js

PORT=0 $fiwi serve >server.log 2>&1 &
server=$!
until url=$(grep -oP 'Playground: \K.*(?=/graphql)' server.log); do
  kill -0 "$server" || { cat server.log; exit 1; }
  sleep 0.5
done
$fiwi plan --url "$url" --time-limit 5 town.json | grep 'Checked plan'
node --input-type=module - "$url" <<'SOURCE'
const get = (path) => fetch(process.argv[2] + path, { headers: { accept: 'text/html' } });
for (const page of ['/', '/graphql']) {
  const [script] = /\/assets\/[^"]+\.js/.exec(await (await get(page)).text());
  if (!(await get(script)).ok) throw new Error(`${page} lacks its script.`);
}
SOURCE
