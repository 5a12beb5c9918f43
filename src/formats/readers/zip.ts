import { unzipSync } from 'fflate';
import { InputError } from '../../planning/input-error.js';
import { assertWithin } from '../limits.js';
import { unreadable, type SourceFile } from '../source.js';

/**
 * The entries, in memory: their names are only labels, and never become paths. Each is inflated into a buffer of
 * its declared size, so one that lies about its size cannot grow past the limit.
 */
export function unzip({ name, bytes }: SourceFile): SourceFile[] {
  try {
    let unpackedBytes = 0;
    const measure = ({ originalSize }: { originalSize: number }): false => {
      assertWithin('unpackedBytes', (unpackedBytes += originalSize), name);
      return false;
    };
    unzipSync(bytes, { filter: measure });
    const entries = unzipSync(bytes, {
      filter: (entry) =>
        !/(^|\/)(__MACOSX\/|\.)|\/$/.test(entry.name.replace(/^(\.\.?\/)+/, '')) ||
        entry.name.endsWith('.rels'),
    });
    return Object.entries(entries).map(([path, content]) => ({ name: path, bytes: content }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw unreadable(name, `is a zip file that is damaged or has a password (${(error as Error).message}).`);
  }
}
