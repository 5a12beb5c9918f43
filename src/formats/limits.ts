import { InputError } from '../planning/input-error.js';

/** A whole country's fiber fits several times over. Text beyond 512 MB would not fit a string. */
export const IMPORT_LIMITS = {
  fileBytes: 400_000_000,
  unpackedBytes: 500_000_000,
  features: 3_000_000,
  vertices: 20_000_000,
  /** In one file: a square of 50 km at 1 m. */
  rasterCells: 2_500_000_000,
};

const WORDS = {
  fileBytes: 'bytes',
  unpackedBytes: 'bytes once unpacked',
  features: 'features',
  vertices: 'vertices',
  rasterCells: 'cells',
};

export function assertWithin(limit: keyof typeof IMPORT_LIMITS, count: number, fileName: string): void {
  if (count <= IMPORT_LIMITS[limit]) return;
  const message = `${fileName} is above the limit of ${IMPORT_LIMITS[limit].toLocaleString('en')} ${WORDS[limit]}. Cut it down to the area that you plan.`;
  throw new InputError({ code: 'LIMIT_EXCEEDED', field: limit, message });
}
