import { z } from 'zod';
import { money } from '../values.js';
import { downtiltDeg } from './antenna.js';

const MOST_TILTS = 100;
/** Each height has its own path losses to work out and to keep. */
const MOST_MASTS = 8;

export const aimingSchema = z.strictObject({
  azimuthStepDeg: z
    .number()
    .min(1)
    .max(360)
    .default(10)
    .describe('Chosen azimuths are multiples of this, in degrees.'),
  minSeparationDeg: z
    .number()
    .min(0)
    .max(180)
    .default(90)
    .describe('The least angle between the sectors of one station, in degrees.'),
  tiltsDeg: z
    .array(downtiltDeg)
    .max(MOST_TILTS)
    .default([0, 2, 4, 6, 8, 10, 12])
    .describe('The downtilts on offer, in degrees. With none, each antenna keeps the tilt that it has.'),
  turnsBuilt: z
    .boolean()
    .default(false)
    .describe('Whether the sectors of existing stations may be turned and tilted too, at no cost.'),
});

export const mastsSchema = z
  .array(
    z
      .strictObject({
        heightM: z.number().positive().max(10_000).describe('Of the antennas above the ground, in metres.'),
        cost: money.describe("What it adds to the station's price."),
      })
      .meta({ title: 'Mast', description: 'A height at which a new station may have its antennas.' }),
  )
  .max(MOST_MASTS);

export type Aiming = z.output<typeof aimingSchema>;
export type Mast = z.output<typeof mastsSchema>[number];
