import { statfsSync } from 'node:fs';

/** PostgreSQL's own code, so that a full disk looks the same on both databases. */
export const DISK_FULL_CODE = '53100';
/** Room for the log's next two files of 16 MB, so that jobs can still be ended and projects deleted. */
export const RESERVE_MB = 48;

export function isShortOfSpace(folder: string): boolean {
  const { bavail, bsize, blocks } = statfsSync(folder);
  // Some network and virtual file systems report no size at all.
  return blocks > 0 && bavail * bsize < RESERVE_MB * 2 ** 20;
}

export function diskFullError(folder: string): Error {
  const message = `The disk of ${folder} is full. The database needs ${RESERVE_MB} MB free.`;
  return Object.assign(new Error(message), { code: DISK_FULL_CODE });
}
