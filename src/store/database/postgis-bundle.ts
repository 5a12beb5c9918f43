import { appendFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Extension } from '@electric-sql/pglite';
import { postgis } from '@electric-sql/pglite-postgis';

const NEEDED = /\/postgis-3\.so$|\/extension\/postgis(\.control|--[\d.]+\.sql)$|^share\/proj\//;

async function trimmedCopy(bundle: URL, folder: string): Promise<URL> {
  const source = fileURLToPath(bundle);
  const copy = join(folder, `${statSync(source).size}.tar.gz`);
  if (!existsSync(copy)) {
    const tar = await import('tar');
    const [files, draft] = [join(folder, 'files'), join(folder, 'draft')];
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(files, { recursive: true });
    await tar.extract({ file: source, cwd: files, filter: (path) => NEEDED.test(path) });
    // Level 0 leaves nothing to inflate at each start.
    await tar.create({ file: draft, cwd: files, portable: true, gzip: { level: 0 } }, readdirSync(files));
    rmSync(files, { recursive: true });
    // Flushed, so that a power cut cannot leave half a copy under the final name.
    appendFileSync(draft, '', { flush: true });
    renameSync(draft, copy);
  }
  return pathToFileURL(copy);
}

/**
 * PGlite unpacks and links the whole PostGIS bundle at every start, and two thirds of it are rasters, topology and
 * upgrade scripts. This keeps a copy without them in `folder`, which nothing else may use.
 */
export function trimmedPostgis(folder: string): Extension {
  return {
    name: postgis.name,
    async setup(...given) {
      const whole = await postgis.setup(given[0], given[1]);
      return { ...whole, bundlePath: await trimmedCopy(whole.bundlePath, folder) };
    },
  };
}
