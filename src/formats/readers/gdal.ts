import { createRequire } from 'node:module';
import { dirname, posix } from 'node:path';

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
      mkdirTree(path: string): void;
      rmdir(path: string): void;
      stat(path: string): { mode: number };
      isDir(mode: number): boolean;
    };
    ccall(name: string, result: null, types: string[], values: (string | null)[]): void;
  };
}

let loading: Promise<Gdal> | undefined;
let turn: Promise<unknown> = Promise.resolve();

async function load(): Promise<Gdal> {
  const folder = dirname(require.resolve('gdal3.js'));
  const start = require('gdal3.js/node') as (options: object) => Promise<Gdal>;
  // It puts "./" before the path of its data file, and no relative path leads to another drive of Windows. So for the
  // moment in which it reads that file, the prefix is taken off again.
  const fs = require('node:fs') as { readFileSync: (path: unknown, options: unknown) => unknown };
  const { readFileSync } = fs;
  fs.readFileSync = (path, options) =>
    readFileSync(typeof path === 'string' && path.startsWith(`./${folder}`) ? path.slice(2) : path, options);
  try {
    return await start({ path: folder, logHandler() {}, errorHandler() {} });
  } finally {
    fs.readFileSync = readFileSync;
  }
}

function empty({ Module: { FS } }: Gdal, folder: string): void {
  const paths = (at: string): string[] =>
    FS.readdir(at)
      .filter((name) => !/^\.\.?$/.test(name))
      .map((name) => `${at}/${name}`);
  const remove = (path: string): void => {
    if (!FS.isDir(FS.stat(path).mode)) return FS.unlink(path);
    paths(path).forEach(remove);
    FS.rmdir(path);
  };
  paths(folder).forEach(remove);
}

/**
 * Runs `work` with only these files in GDAL's own memory, under /input. No folder of this machine is ever mounted
 * there and the build has no network, so a file that names another file or a URL finds nothing.
 */
export function withGdal<T>(
  files: Record<string, Uint8Array | string>,
  work: (gdal: Gdal) => Promise<T>,
  config: Record<string, string> = {},
): Promise<T> {
  const run = async (): Promise<T> => {
    const gdal = await (loading ??= load());
    const { FS } = gdal.Module;
    const configure = (key: string, value: string | null): void =>
      gdal.Module.ccall('CPLSetConfigOption', null, ['string', 'string'], [key, value]);
    try {
      for (const [name, content] of Object.entries(files)) {
        FS.mkdirTree(posix.dirname(`/input/${name}`));
        FS.writeFile(`/input/${name}`, content);
      }
      for (const [key, value] of Object.entries(config)) configure(key, value);
      return await work(gdal);
    } finally {
      for (const key of Object.keys(config)) configure(key, null);
      for (const folder of ['/input', '/output']) empty(gdal, folder);
    }
  };
  return (turn = turn.then(run, run));
}
