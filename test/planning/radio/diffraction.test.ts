import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { range } from '../../../src/planning/collections.js';
import { diffractionDb, flatDiffractionDb } from '../../../src/planning/radio/diffraction.js';

const medium = (frequencyGHz, more) => ({
  frequencyGHz,
  earthRadiusKm: 8500,
  isVertical: true,
  seaShare: 0,
  ...more,
});

const profileOf = (lengthKm, heightsM) => ({
  count: heightsM.length,
  distanceKm: Float64Array.from(heightsM.keys(), (at) => (at * lengthKm) / (heightsM.length - 1)),
  groundM: Float64Array.from(heightsM),
});

const rolling = (sizeM) =>
  range(201).map((at) => 300 + sizeM * (Math.sin(at / 17) + 0.4 * Math.cos(at / 5.3)));

// The knife edge's loss J(ν) is from the Fresnel integrals; P.1812's formula for it is within 0.15 dB.
test.each([
  [0, 6.02],
  [1, 13.86],
  [2.4, 20.62],
])('one edge at ν = %d loses what Fresnel theory says, with the correction of P.1812', (nu, edgeDb) => {
  const aboveRayM = nu * Math.sqrt((0.2998 * 500 * 500) / (2 * 1000));
  const lossDb = diffractionDb(
    profileOf(1, [0, 100 + aboveRayM, 0]),
    100,
    100,
    medium(1, { earthRadiusKm: 1e9 }),
  );
  expect(Math.abs(lossDb - edgeDb - (1 - Math.exp(-edgeDb / 6)) * 10.02)).toBeLessThan(0.15);
});

// From a build that met ITU-R's 63 validation cases within 1e-7 dB, as `npm run bench:ground` checks.
test.each([
  ['behind hills', 8, 40, [30, 1.5], medium(3.5), 39.6379],
  ['grazing', 3, 10, [30, 10], medium(0.8), 10.1944],
  ['beyond the horizon', 90, 15, [20, 10], medium(0.45), 59.6973],
  ['partly over sea, horizontal', 60, 2, [40, 5], medium(0.1, { isVertical: false, seaShare: 0.6 }), 46.2879],
])('a path %s keeps its loss', (_, lengthKm, sizeM, heightsM, air, expectedDb) => {
  expect(diffractionDb(profileOf(lengthKm, rolling(sizeM)), ...heightsM, air)).toBeCloseTo(expectedDb, 3);
});

test('a path loses the same both ways, and level ground at any height loses what flat ground does', () => {
  const heightM = fc.integer({ min: 1, max: 80 });
  const ground = fc.array(fc.integer({ min: 0, max: 200 }), { minLength: 3, maxLength: 40 });
  fc.assert(
    fc.property(
      ground,
      fc.integer({ min: 1, max: 60 }),
      heightM,
      heightM,
      (heightsM, lengthKm, mastM, terminalM) => {
        const [there, back, level] = [heightsM, heightsM.toReversed(), heightsM.map(() => heightsM[0])].map(
          (one) => profileOf(lengthKm, one),
        );
        expect(diffractionDb(there, mastM, terminalM, medium(2))).toBeCloseTo(
          diffractionDb(back, terminalM, mastM, medium(2)),
          6,
        );
        expect(diffractionDb(level, mastM, terminalM, medium(2))).toBeCloseTo(
          flatDiffractionDb(level, mastM, terminalM, medium(2)),
          6,
        );
      },
    ),
    { seed: 1 },
  );
});
