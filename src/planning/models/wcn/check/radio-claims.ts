import { z } from 'zod';
import { reported } from '../../../checking/audit.js';

const serviceSchema = z.object({
  stationId: z.string(),
  sector: z.int().min(0).default(0),
  powerShare: z.number().min(0).optional(),
});

const section = z.string().nullish();

const demandSchema = z.object({
  section,
  siteId: z.string(),
  bandwidthMHz: z.number().min(0),
  servedBy: z.array(serviceSchema),
  rateMbps: reported,
  sinrDb: reported,
});

/** What the checkers read of a plan's radio side. */
export const radioClaimsSchema = z.object({
  softwareVersion: z.string().optional(),
  traffic: z.object({ askedMbps: reported, servedMbps: reported }).nullish(),
  radio: z.object({
    stations: z.array(z.object({ siteId: z.string(), powerShare: reported, section })),
    sections: z.array(z.unknown()).optional(),
    testPoints: z.array(z.object({ siteId: z.string(), section })).optional(),
    cells: z
      .array(z.object({ stationId: z.string(), sector: z.int(), load: reported, trafficMbps: reported }))
      .optional(),
    demands: z.array(demandSchema),
    unserved: z.array(z.object({ siteId: z.string() })).optional(),
    bandwidthUsedMHz: reported,
    coverageRatio: reported,
  }),
});

export type RadioClaims = z.output<typeof radioClaimsSchema>['radio'] & { isOfFirstRelease: boolean };
export type DemandClaim = z.output<typeof demandSchema>;
