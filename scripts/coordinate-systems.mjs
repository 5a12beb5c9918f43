// Compares every EPSG system with Debian's gdaltransform, prints the result, and rewrites datum-shifts.json.
// It takes about a quarter of an hour. `--cache FILE` keeps gdaltransform's answers for the next run.
import { execFile, execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { parse } from 'csv-parse/sync';
import { transformed } from '../dist/formats/readers/transform.js';
import { projectionWith } from '../dist/planning/geometry/crs.js';
import { compassAxes, dot, groundOf, minus } from '../dist/planning/geometry/ground.js';

const OUTPUT = join(import.meta.dirname, '../src/planning/geometry/datum-shifts.json');
const MOST_ERROR_M = 2;
/** A shift that is this near needs no fit. */
const CLOSE_M = 0.5;
/** As shares of a system's area of use, east and north. A shift is fitted to the first, and all are compared. */
const FITTED = [0.3, 0.5, 0.7].flatMap((east) => [0.3, 0.5, 0.7].map((north) => [east, north]));
const PLACES = [...FITTED, [0.2, 0.6], [0.4, 0.2], [0.6, 0.8], [0.8, 0.4]];
/** Against metres of error, the price of a metre of shift: it keeps a fit over a small area tame. */
const RIDGE = 1e-9;
const ground = groundOf('EPSG:4326');
const { cache } = parseArgs({ options: { cache: { type: 'string' } } }).values;

function systems() {
  const sql = `SELECT crs.code, crs.type, west_lon, south_lat, east_lon, north_lat,
      (SELECT min(replacement_code) FROM deprecation WHERE table_name = crs.table_name AND deprecated_auth_name = 'EPSG'
        AND deprecated_code = crs.code HAVING count(*) = 1) AS replacement
    FROM crs_view AS crs JOIN usage ON object_table_name = crs.table_name AND object_auth_name = 'EPSG' AND object_code = crs.code
      JOIN extent ON extent.auth_name = extent_auth_name AND extent.code = extent_code
    WHERE crs.auth_name = 'EPSG' AND crs.type IN ('projected', 'geographic 2D', 'compound') AND west_lon IS NOT NULL GROUP BY crs.code`;
  const text = execFileSync('ogr2ogr', ['-f', 'CSV', '/vsistdout/', '/usr/share/proj/proj.db', '-sql', sql]);
  return parse(text, { columns: true, cast: true });
}

function gdaltransform(points, crs) {
  return new Promise((resolve) => {
    const args = ['-s_srs', crs, '-t_srs', 'EPSG:4326', '-output_xy'];
    const child = execFile(
      'gdaltransform',
      args,
      { env: { ...process.env, PROJ_NETWORK: 'OFF' } },
      (_, text) =>
        resolve(
          text
            .trim()
            .split('\n')
            .map((line) => line.split(' ').map(Number)),
        ),
    );
    child.stdin.on('error', () => {}).end(points.map((point) => `${point.join(' ')}\n`).join(''));
  });
}

const isPlaced = (points) =>
  points?.length === PLACES.length && points.every(([x, y]) => Number.isFinite(x + y));

function attempt(work) {
  try {
    return work();
  } catch {
    return null;
  }
}

/** Places in the system's own coordinates, and where the reference and the bundled GDAL put them. */
async function measure({
  code,
  type,
  replacement,
  west_lon: west,
  south_lat: south,
  east_lon: east,
  north_lat: north,
}) {
  const [crs, width] = [`EPSG:${code}`, east > west ? east - west : east + 360 - west];
  const lonLats = PLACES.map(([x, y]) => [
    ((west + x * width + 540) % 360) - 180,
    south + y * (north - south),
  ]);
  const quick = attempt(() => lonLats.map(projectionWith(replacement || code)[1]));
  const points = isPlaced(quick) ? quick : await transformed(lonLats, 'EPSG:4326', crs).catch(() => null);
  if (!isPlaced(points)) return { code, type, replacement };
  const [reference, bundled] = await Promise.all([
    gdaltransform(points, crs),
    transformed(points, crs, 'EPSG:4326').catch(() => null),
  ]);
  return { code, type, replacement, points, reference, bundled };
}

async function measureAll() {
  const [waiting, measured] = [systems(), []];
  const work = async () => {
    while (waiting.length > 0) {
      if (waiting.length % 500 === 0) console.error(`${waiting.length} systems to go`);
      measured.push(await measure(waiting.pop()));
    }
  };
  await Promise.all([work(), work(), work()]);
  if (cache) writeFileSync(cache, JSON.stringify(measured));
  return measured;
}

function errorM(found, reference) {
  if (!isPlaced(found)) return Infinity;
  return Math.max(
    ...found.map((point, index) =>
      ground.distanceM(ground.position(point), ground.position(reference[index])),
    ),
  );
}

/** Least squares by Gauss-Jordan on the normal equations. Each row ends with its target. */
function leastSquares(rows, count) {
  const matrix = Array.from({ length: count }, (_, i) =>
    Array.from({ length: count + 1 }, (_, j) =>
      rows.reduce((sum, row) => sum + row[i] * row[j], i === j ? RIDGE : 0),
    ),
  );
  matrix.forEach((pivot, i) => {
    for (const row of matrix.filter((other) => other !== pivot)) {
      const factor = row[i] / pivot[i];
      row.forEach((_, j) => (row[j] -= factor * pivot[j]));
    }
  });
  return matrix.map((row, i) => row[count] / row[i]);
}

/** The Helmert shift of `count` terms that takes the places nearest to the reference. Positions are nearly linear in it. */
function fittedShift(code, { points, reference }, count) {
  const offsetsM = (shift) => {
    const [toLonLat] = projectionWith(code, shift.join());
    return FITTED.flatMap((_, index) => {
      const target = ground.position(reference[index]);
      return compassAxes(target).map((axis) =>
        dot(minus(ground.position(toLonLat(points[index])), target), axis),
      );
    });
  };
  let shift = Array.from({ length: count === 3 ? 3 : 7 }, (_, term) => (term < 3 ? 1 : 0));
  for (let round = 0; round < 2; round++) {
    const now = offsetsM(shift);
    const moved = Array.from({ length: count }, (_, term) => offsetsM(shift.with(term, shift[term] + 1)));
    const steps = leastSquares(
      now.map((offsetM, at) => [...moved.map((one) => one[at] - offsetM), -offsetM]),
      count,
    );
    shift = shift.map((value, term) => Number((value + (steps[term] ?? 0)).toFixed(term < 3 ? 1 : 3)));
  }
  return shift.every((value, term) => Math.abs(value) < (term < 3 ? 2000 : 60)) ? shift.join() : undefined;
}

function bestShift(system) {
  const code = system.replacement || system.code;
  const errorWith = (shift) =>
    errorM(
      attempt(() => system.points.map(projectionWith(code, shift)[0])),
      system.reference,
    );
  let best = { offM: errorWith() };
  for (const count of [3, 6]) {
    const shift = best.offM > CLOSE_M && attempt(() => fittedShift(code, system, count));
    if (shift && errorWith(shift) < 0.8 * best.offM) best = { shift, offM: errorWith(shift) };
  }
  return best;
}

const all = cache && existsSync(cache) ? JSON.parse(readFileSync(cache, 'utf8')) : await measureAll();
const compared = all
  .filter(({ reference }) => isPlaced(reference))
  .map((system) => ({
    ...system,
    ...bestShift(system),
    importOffM: errorM(system.bundled, system.reference),
  }));
const byCode = (list, value) =>
  Object.fromEntries(list.flatMap((system) => (value(system) ? [[system.code, value(system)]] : [])));
const whereOff = (offM) => offM > MOST_ERROR_M && offM < Infinity && Math.ceil(offM);
const tables = {
  replacements: byCode(all, ({ replacement }) => replacement),
  shifts: byCode(compared, ({ shift }) => shift),
  scenarioOffM: byCode(compared, ({ offM }) => whereOff(offM)),
  importOffM: byCode(compared, ({ importOffM }) => whereOff(importOffM)),
};
writeFileSync(OUTPUT, `${JSON.stringify(tables)}\n`);

const projected = compared.filter(({ type }) => type === 'projected');
console.log(
  `gdaltransform places ${projected.length} of ${all.filter(({ type }) => type === 'projected').length} projected systems.\n`,
);
console.log('| Route | Within 2 m | 2 to 10 m | More | Refused |\n| --- | --- | --- | --- | --- |');
for (const [route, key] of Object.entries({ 'An import': 'importOffM', "A scenario's own crs": 'offM' })) {
  const upTo = [MOST_ERROR_M, 10, Number.MAX_VALUE, Infinity].map(
    (mostM) => projected.filter((system) => system[key] <= mostM).length,
  );
  console.log(`| ${route} | ${upTo.map((count, index) => count - (upTo[index - 1] ?? 0)).join(' | ')} |`);
}
