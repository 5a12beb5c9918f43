// What every reader gives: layers of features, as the file has them.
import type { Geometry } from 'geojson';
import { InputError } from '../planning/input-error.js';

export interface SourceFile {
  name: string;
  bytes: Uint8Array;
}

export type Cell = string | number | boolean | null;

export interface SourceFeature {
  /** Its line in a table, or its place in the layer, from 1. */
  row: number;
  geometry: Geometry | null;
  properties: Record<string, unknown>;
}

export interface SourceLayer {
  name: string;
  /** Null if the file does not say. */
  crs: string | null;
  features: SourceFeature[];
  /** True where "1,5" is one and a half. */
  hasDecimalCommas?: boolean;
}

export function unreadable(fileName: string, reason: string, code = 'UNREADABLE_FILE'): InputError {
  return new InputError({ code, message: `${fileName} ${reason}` });
}

export function stemOf(path: string): string {
  return path.replace(/^.*[\\/]/, '').replace(/(\.[a-z0-9]{2,7}){1,2}$/i, '');
}
