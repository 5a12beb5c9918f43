import { range } from '../../src/planning/collections.js';
import { Random } from '../../src/planning/search/random.js';

/** Readings at seeded places around 0, 0. `cellsAt` gets the place, its distance and noise with a deviation of 1. */
export function driveTest(header, cellsAt, count = 600) {
  const random = new Random(5);
  const rows = range(count).map((index) => {
    const [distanceM, angle] = [random.between(60, 900), random.between(0, 2 * Math.PI)];
    const place = [Math.sin(angle), Math.cos(angle)].map((share) => Math.round(distanceM * share));
    const noise = range(12).reduce((sum) => sum + random.between(-0.5, 0.5), 0);
    return cellsAt({ place, distanceM: Math.hypot(...place), noise, index }).join();
  });
  return [header, ...rows].join('\n');
}
