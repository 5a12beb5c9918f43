import { crc32 } from 'node:zlib';
import { unzipSync } from 'fflate';
import { InputError } from '../../planning/input-error.js';
import { assertWithin } from '../limits.js';
import { unreadable, type SourceFile } from '../source.js';

const DIRECTORY_RECORD = Buffer.from('PK\x01\x02');
const CHECKSUM_OFFSET = 16;

/** fflate neither checks nor gives the entries' checksums, and a damaged entry often inflates without an error. */
function recordedChecksums(bytes: Uint8Array): Set<number> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const checksums = new Set<number>();
  for (let at = file.indexOf(DIRECTORY_RECORD); at >= 0; at = file.indexOf(DIRECTORY_RECORD, at + 1)) {
    if (at + CHECKSUM_OFFSET + 4 <= file.length) checksums.add(file.readUInt32LE(at + CHECKSUM_OFFSET));
  }
  return checksums;
}

export const isZip = ({ bytes }: SourceFile): boolean => bytes.subarray(0, 4).join() === '80,75,3,4';

/**
 * The entries, in memory: their names are only labels, and never become paths. Each is inflated into a buffer of
 * its declared size, so one that lies about its size cannot grow past the limit.
 */
export function unzip({ name, bytes }: SourceFile, earlierBytes = 0): SourceFile[] {
  try {
    let unpackedBytes = earlierBytes;
    const measure = ({ originalSize }: { originalSize: number }): false => {
      assertWithin('unpackedBytes', (unpackedBytes += originalSize), name);
      return false;
    };
    unzipSync(bytes, { filter: measure });
    // Folders, and what a Mac adds to each file.
    const entries = unzipSync(bytes, {
      filter: (entry) => !/(^|\/)(__MACOSX\/|\._|\.DS_Store$)|\/$/.test(entry.name),
    });
    const checksums = recordedChecksums(bytes);
    return Object.entries(entries).map(([path, content]) => {
      if (!checksums.has(crc32(content))) throw new Error(`${path} fails its checksum`);
      return { name: path, bytes: content };
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw unreadable(name, `is a zip file that is damaged or has a password (${(error as Error).message}).`);
  }
}
