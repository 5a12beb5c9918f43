import { z } from 'zod';
import { range } from '../collections.js';
import { InputError } from '../input-error.js';
import type { Instance } from '../instance.js';
import type { Site } from '../scenario/features.js';
import type { Profile } from '../terrain/relief.js';
import { bulgeM, fresnelRadiusM } from './diffraction.js';
import { fromDb } from './link-model.js';
import { leastClearance } from './terrain-losses.js';

const LEVEL_STEPS = 50;

const real = (description: string): z.ZodNumber => z.number().describe(description);
const maybe = (description: string): z.ZodNullable<z.ZodNumber> =>
  z.number().nullable().describe(description);

const pointSchema = z
  .object({
    distanceM: real('From the sender, in metres.'),
    groundM: real('The height of the ground, in metres; 0 with no terrain.'),
    bulgeM: real("What the earth's curve adds to the ground, in metres."),
    rayM: real('The height of the straight line between the antennas, in metres.'),
    fresnelRadiusM: real('The radius of the first Fresnel zone, in metres.'),
  })
  .meta({ title: 'ProfilePoint', description: 'One place along a radio path.' });

export const pathProfileSchema = z.object({
  from: z.string().describe("The sender's site."),
  to: z.string().describe("The receiver's site."),
  distanceM: real('Along the ground, in metres.'),
  bearingDeg: real('Of the receiver, in degrees clockwise from true north.'),
  fromHeightM: real("The sender's antenna above its ground, in metres."),
  toHeightM: real("The receiver's antenna above its ground, in metres."),
  powerDbm: real("The sender's power, in dBm."),
  antennaGainDb: real('On the main beam, in dB.'),
  antennaLossDb: real("Of the best sector's pattern toward the receiver, in dB."),
  pathLossDb: maybe('In dB, with terrain and calibration and without the pattern; null with no signal.'),
  terrainLossDb: real('The part of pathLossDb that the ground causes, in dB.'),
  isSurveyed: z.boolean().describe('Whether pathLossDb is that of a surveyed link.'),
  shadowMarginDb: real('In dB.'),
  receivedDbm: maybe('After the margin, in dBm; null with no signal.'),
  snrDb: maybe('Over the whole band, in dB; null with no signal.'),
  rateMbps: real('With the whole band and no interference, in Mbit/s.'),
  fresnelClearance: maybe(
    'The least clearance, in radii of the first Fresnel zone. Below 0 the ground blocks the ray.',
  ),
  notes: z.array(z.string()).describe('What is not known of the ground.'),
  profile: z.array(pointSchema).describe('The ground and the ray, as sampled.'),
});

export type PathProfile = z.output<typeof pathProfileSchema>;

function siteNamed({ sites }: Instance, id: string, field: string): Site {
  const site = sites.find((one) => one.id === id);
  if (site) return site;
  throw new InputError({
    code: 'UNKNOWN_SITE',
    field,
    featureId: id,
    message: `The scenario has no site "${id}".`,
  });
}

function levelProfile(lengthM: number): Profile {
  const distanceKm = Float64Array.from(
    range(LEVEL_STEPS + 1),
    (step) => (step * lengthM) / LEVEL_STEPS / 1000,
  );
  return { count: distanceKm.length, distanceKm, groundM: new Float64Array(distanceKm.length) };
}

/** The ground between two sites, and the link budget from the first to the second. */
export function pathProfile(scenario: Instance, fromId: string, toId: string): PathProfile {
  const { linkModel, parameters } = scenario;
  const { radio } = parameters;
  const [from, to] = [siteNamed(scenario, fromId, 'from'), siteNamed(scenario, toId, 'to')];
  const path = linkModel.path(from, to);
  const isRelay =
    from.roles.includes('RELAY') && !from.roles.includes('STATION') && !from.roles.includes('BASE');
  const powerDbm = from.powerDbm ?? (isRelay ? radio.relayPowerDbm : radio.stationPowerDbm);
  const [pathLossDb, receivedDbm] = [
    linkModel.gains.pathLossDb(from, to),
    linkModel.receivedDbm(from, to, powerDbm),
  ];
  const terrainLossDb = radio.propagation.terrainWeight * linkModel.diffractionDb(from, to);
  const ground = linkModel.groundProfile(from, to) ?? levelProfile(path.distanceM);
  const [lengthKm, frequencyGHz] = [path.distanceM / 1000, radio.propagation.frequencyMHz / 1000];
  const [startM, endM] = [
    ground.groundM[0] + path.mastHeightM,
    ground.groundM[ground.count - 1] + path.terminalHeightM,
  ];
  const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
  const unknown = [from, to].filter((site) => linkModel.groundM(site) === null);
  return {
    from: fromId,
    to: toId,
    distanceM: path.distanceM,
    bearingDeg: path.bearingDeg,
    fromHeightM: path.mastHeightM,
    toHeightM: path.terminalHeightM,
    powerDbm,
    antennaGainDb: linkModel.gains.cellsOf(from)[0].gainDb,
    antennaLossDb: linkModel.gains.antennaLossDb(from, to),
    pathLossDb: finite(pathLossDb),
    terrainLossDb,
    isSurveyed: path.link?.pathLossDb !== undefined,
    shadowMarginDb: radio.shadowMarginDb,
    receivedDbm: finite(receivedDbm),
    snrDb: finite(receivedDbm - linkModel.noiseDbm),
    rateMbps: radio.bandwidthMHz * linkModel.efficiency(fromDb(receivedDbm - linkModel.noiseDbm)),
    fresnelClearance: finite(leastClearance(ground, path.mastHeightM, path.terminalHeightM, frequencyGHz)),
    notes: linkModel.relief
      ? unknown.map(
          ({ id }) => `The elevation raster has no height at "${id}", so the ground is taken as level there.`,
        )
      : ['The scenario has no terrain, so the ground is taken as flat.'],
    profile: range(ground.count).map((at) => {
      const atKm = Math.min(lengthKm, ground.distanceKm[at]);
      return {
        distanceM: 1000 * atKm,
        groundM: ground.groundM[at],
        bulgeM: bulgeM(atKm, lengthKm),
        rayM: startM + ((endM - startM) * at) / (ground.count - 1),
        fresnelRadiusM: fresnelRadiusM(atKm, lengthKm, frequencyGHz) || 0,
      };
    }),
  };
}
