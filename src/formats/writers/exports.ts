import type { BillItem } from '../../planning/plan/plan.js';
import type { Drawn } from './geojson.js';

export interface Exported extends Drawn {
  bill: BillItem[];
}

interface ExportFormat {
  mediaType: string;
  write(plan: Exported): Promise<string | Uint8Array>;
}

/** By file ending. Each writer is loaded when first used. */
export const EXPORT_FORMATS = {
  geojson: {
    mediaType: 'application/geo+json',
    write: async (plan) => (await import('./geojson.js')).writeGeoJson(plan),
  },
  gpkg: {
    mediaType: 'application/geopackage+sqlite3',
    write: async (plan) => (await import('./geopackage.js')).writeGeoPackage(plan),
  },
  kml: {
    mediaType: 'application/vnd.google-earth.kml+xml',
    write: async (plan) => (await import('./kml.js')).writeKml(plan),
  },
  'ofds.json': {
    mediaType: 'application/json',
    write: async (plan) => (await import('./ofds.js')).writeOfds(plan),
  },
  csv: {
    mediaType: 'text/csv; charset=utf-8',
    write: async (plan) => (await import('./bill.js')).writeBillCsv(plan.bill, plan.attribution),
  },
  xlsx: {
    mediaType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    write: async (plan) => (await import('./bill.js')).writeBillXlsx(plan.bill, plan.attribution),
  },
} satisfies Record<string, ExportFormat>;

export type ExportEnding = keyof typeof EXPORT_FORMATS;
