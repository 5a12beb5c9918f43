import { createRequire } from 'node:module';
import { dirname, relative } from 'node:path';

const require = createRequire(import.meta.url);

export interface GdalLayerInfo {
  name: string;
  featureCount: number;
  geometryFields: { coordinateSystem?: { wkt: string } | null }[];
}

export interface GdalDataset {
  info?: { driverShortName: string; layers?: GdalLayerInfo[] };
}

interface GdalRasterInfo {
  size: [number, number];
  geoTransform?: number[];
  coordinateSystem?: { wkt: string };
  bands: {
    colorInterpretation?: string;
    unit?: string;
    noDataValue?: number | string;
    scale?: number;
    offset?: number;
  }[];
}

export interface Gdal {
  open(path: string, options?: string[]): Promise<{ datasets: GdalDataset[] }>;
  close(dataset: GdalDataset): Promise<void>;
  ogr2ogr(dataset: GdalDataset, options: string[], outputName: string): Promise<{ local: string }>;
  gdalinfo(dataset: GdalDataset): Promise<GdalRasterInfo>;
  gdal_translate(dataset: GdalDataset, options: string[], outputName: string): Promise<{ local: string }>;
  gdaltransform(points: [number, number][], options: string[]): Promise<[number, number][]>;
  Module: {
    FS: {
      writeFile(path: string, bytes: Uint8Array | string): void;
      readFile(path: string): Uint8Array;
      readdir(path: string): string[];
      unlink(path: string): void;
    };
  };
}

let loading: Promise<Gdal> | undefined;
let turn: Promise<unknown> = Promise.resolve();

function load(): Promise<Gdal> {
  // It reads its data file through a path relative to the working directory.
  const path = relative(process.cwd(), dirname(require.resolve('gdal3.js'))) || '.';
  const start = require('gdal3.js/node') as (options: object) => Promise<Gdal>;
  return start({ path, logHandler() {}, errorHandler() {} });
}

/**
 * Runs `work` with only these files in GDAL's own memory, under /input. No folder of this machine is ever mounted
 * there and the build has no network, so a file that names another file or a URL finds nothing.
 */
export function withGdal<T>(
  files: Record<string, Uint8Array | string>,
  work: (gdal: Gdal) => Promise<T>,
): Promise<T> {
  const run = async (): Promise<T> => {
    const gdal = await (loading ??= load());
    const { FS } = gdal.Module;
    try {
      for (const [name, content] of Object.entries(files)) FS.writeFile(`/input/${name}`, content);
      return await work(gdal);
    } finally {
      for (const folder of ['/input', '/output']) {
        for (const name of FS.readdir(folder)) if (!name.startsWith('.')) FS.unlink(`${folder}/${name}`);
      }
    }
  };
  return (turn = turn.then(run, run));
}
