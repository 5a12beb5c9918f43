import { maxOf, minOf } from '../planning/collections.js';
import type { Point } from '../planning/geometry/crs.js';
import type { Box } from '../planning/geometry/display.js';
import { groundOf } from '../planning/geometry/ground.js';
import type { Landmark } from '../planning/gis/landmark.js';
import type { Queries } from './database/database.js';
import { wktOf } from './features.js';

const BATCH_ROWS = 2000;

/** Adds them, or replaces those with the same ids. They have no revisions. */
export async function storeLandmarks(
  queries: Queries,
  projectId: string,
  landmarks: readonly Landmark[],
): Promise<void> {
  const ground = groundOf('EPSG:4326');
  for (let start = 0; start < landmarks.length; start += BATCH_ROWS) {
    const batch = landmarks.slice(start, start + BATCH_ROWS);
    const diagonals = batch.map(({ geometry }) => {
      const points = geometry.type === 'Polygon' ? geometry.coordinates[0] : geometry.coordinates;
      return [minOf, maxOf].map((end) => [0, 1].map((axis) => end(points, (point) => point[axis])) as Point);
    });
    const sizesM = diagonals.map(([low, high]) =>
      ground.distanceM(ground.position(low), ground.position(high)),
    );
    await queries.$executeRaw`
      INSERT INTO landmark (project_id, key, size_m, data, geom)
      SELECT ${projectId}, key, size_m, data::json, ST_GeomFromText(wkt, 4326)
      FROM unnest(
        ${batch.map(({ id }) => id)}::text[], ${sizesM}::float8[],
        ${batch.map((landmark) => JSON.stringify(landmark))}::text[], ${diagonals.map(wktOf)}::text[]
      ) AS batch(key, size_m, data, wkt)
      ON CONFLICT (project_id, key) DO UPDATE SET size_m = excluded.size_m, data = excluded.data, geom = excluded.geom`;
    await new Promise(setImmediate);
  }
}

/** The largest `count` of those in the box that measure at least `leastM` across. */
export async function landmarksIn(
  queries: Queries,
  projectId: string,
  [west, south, east, north]: Box,
  { leastM, count }: { leastM: number; count: number },
): Promise<Landmark[]> {
  const [{ page }] = await queries.$queryRaw<{ page: string | null }[]>`
    SELECT string_agg(data::text, ',') AS page FROM (
      SELECT data FROM landmark
      WHERE project_id = ${projectId} AND size_m >= ${leastM}::float8
        AND geom && ST_MakeEnvelope(${west}::float8, ${south}::float8, ${east}::float8, ${north}::float8, 4326)
      ORDER BY size_m DESC LIMIT ${count}::int) AS rows`;
  return JSON.parse(`[${page ?? ''}]`) as Landmark[];
}
