import { gunzipSync } from 'node:zlib';
import bzip from 'seek-bzip';
import { InputError } from '../../planning/input-error.js';
import { assertWithin, IMPORT_LIMITS } from '../limits.js';
import { unreadable, type SourceFile } from '../source.js';

const CHUNK_BYTES = 2 ** 20;

function bunzipped({ name, bytes }: SourceFile): Uint8Array {
  const chunks = [Buffer.alloc(CHUNK_BYTES)];
  let filled = 0;
  const writeByte = (byte: number): void => {
    if (filled === CHUNK_BYTES) {
      assertWithin('unpackedBytes', chunks.length * CHUNK_BYTES, name);
      chunks.push(Buffer.alloc(CHUNK_BYTES));
      filled = 0;
    }
    chunks[chunks.length - 1][filled++] = byte;
  };
  // Parallel packers write one stream after another.
  bzip.decode(Buffer.from(bytes), { writeByte }, true);
  return Buffer.concat(chunks, (chunks.length - 1) * CHUNK_BYTES + filled);
}

/** The content of a gzip or bzip2 file, and any other file as it is. */
export function decompressed(file: SourceFile): SourceFile {
  const start = Buffer.from(file.bytes.subarray(0, 10)).toString('latin1');
  const kind = start.startsWith('\x1f\x8b') ? 'gzip' : /^BZh\d1AY&SY/.test(start) ? 'bzip2' : null;
  if (!kind) return file;
  try {
    const bytes =
      kind === 'gzip'
        ? gunzipSync(file.bytes, { maxOutputLength: IMPORT_LIMITS.unpackedBytes })
        : bunzipped(file);
    return { name: file.name.replace(/\.(gz|bz2)$/i, ''), bytes };
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof RangeError && kind === 'gzip') assertWithin('unpackedBytes', Infinity, file.name);
    throw unreadable(file.name, `is a damaged ${kind} file.`);
  }
}
