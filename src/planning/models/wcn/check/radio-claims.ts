import { z } from 'zod';
import { siteEntrySchema } from '../../../checking/audit.js';
import { reported } from '../../../checking/verifier.js';

const serviceSchema = z.looseObject({
  stationId: z.string(),
  sector: z.int().min(0).default(0),
  powerShare: z.number().min(0).optional(),
});

const cellSchema = z.looseObject({ stationId: z.string(), sector: z.int() });

const plannedCellSchema = cellSchema.extend({
  azimuthDeg: reported,
  downtiltDeg: reported,
  load: reported,
  trafficMbps: reported,
});

const section = z.string().nullish();

const demandSchema = siteEntrySchema.extend({
  section,
  bandwidthMHz: z.number().min(0),
  servedBy: z.array(serviceSchema),
  rateMbps: reported,
  strongestInterferer: cellSchema.nullish(),
});

const atHeadroomSchema = z.object({
  demands: z.array(z.object({ siteId: z.string(), servedBy: z.array(serviceSchema) })),
  cells: z.array(cellSchema.extend({ load: z.number().min(0) })),
});

/** What the checkers read of a plan's radio side. */
export const radioClaimsSchema = z.object({
  softwareVersion: z.string().optional(),
  traffic: z.object({ askedMbps: reported, servedMbps: reported }).nullish(),
  radio: z.object({
    stations: z.array(
      siteEntrySchema.extend({ powerShare: reported, heightM: z.number().optional(), section }),
    ),
    sections: z.array(z.looseObject({ name: z.string() })).optional(),
    testPoints: z.array(siteEntrySchema.extend({ section })).optional(),
    cells: z.array(plannedCellSchema).optional(),
    demands: z.array(demandSchema),
    unserved: z.array(siteEntrySchema).optional(),
    atHeadroom: atHeadroomSchema.optional(),
    bandwidthUsedMHz: reported,
    coverageRatio: reported,
  }),
});

export type RadioClaims = z.output<typeof radioClaimsSchema>['radio'] & { isOfFirstRelease: boolean };
export type CellClaim = z.output<typeof plannedCellSchema>;
export type DemandClaim = z.output<typeof demandSchema>;
export type HeadroomClaims = z.output<typeof atHeadroomSchema>;
