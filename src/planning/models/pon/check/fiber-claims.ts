import { z } from 'zod';
import { siteEntrySchema } from '../../../checking/audit.js';
import { reported } from '../../../checking/verifier.js';
import type { Site } from '../../../scenario/features.js';
import { feedSchema } from './check-routes.js';
import { trenchSchema } from './check-trenches.js';

const nodeSchema = siteEntrySchema.extend({
  feed: feedSchema,
  pathLengthM: reported,
  portNumber: z.number().optional(),
});
const stationSchema = nodeSchema.extend({ lossDb: reported, attenuatorDb: reported, marginDb: reported });

/** What the checkers read of a plan's fiber side. */
export const fiberClaimsSchema = z.object({
  pon: z.object({
    olts: z.array(siteEntrySchema).optional(),
    ports: z.array(z.looseObject({ oltId: z.string(), number: z.number() })).optional(),
    splitters: z.array(nodeSchema.extend({ ratio: z.int() })).default([]),
    stations: z.array(stationSchema),
    trenches: z.array(trenchSchema).optional(),
    nearFarM: reported,
  }),
});

export type FiberClaims = z.output<typeof fiberClaimsSchema>['pon'];
export type StationClaim = z.output<typeof stationSchema>;

/** A splitter or a station, as the checker has placed it in its tree. */
export interface TreeNode {
  site: Site;
  entry: z.output<typeof nodeSchema>;
  /** The link that the scenario says is in the ground. */
  built: Site['stationFeed'];
  feedM: number;
  olt?: Site;
  parent?: TreeNode;
  /** Zero for a station. */
  splitterLossDb: number;
}

/** The way from an OLT to a splitter or a station. */
export interface Path {
  end: TreeNode;
  /** The node that the OLT feeds. It stands for the port. */
  top: TreeNode;
  olt: Site;
  lengthM: number;
  /** The end and its ancestors. */
  chain: TreeNode[];
}
