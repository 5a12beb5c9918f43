/* eslint-disable no-control-regex -- The marks of binary formats have such bytes. */
import type { InputError } from '../../planning/input-error.js';
import { unreadable, type SourceFile } from '../source.js';

export const FORMATS_READ =
  'CSV, XLSX, ODS, GeoJSON, GeoPackage, Shapefile, KML, KMZ, DXF, MapInfo, File Geodatabase, GML, GPX, FlatGeobuf, OSM, OFDS, ' +
  'GeoTIFF, SRTM, ESRI ASCII grid, MSI and .ant';

const REPACK = 'Unpack it, or pack it as a zip file.';

/** By how a file starts, read as Latin-1. */
const KNOWN: [start: RegExp, kind: string, cure?: string][] = [
  [/^AC10\d\d/, 'an AutoCAD DWG drawing', 'Save it as DXF.'],
  [/^AutoCAD Binary DXF/, 'a binary DXF drawing', 'Save it as ASCII DXF.'],
  [/^[\b\xc8]\t\xfe\x02/, 'a MicroStation DGN drawing', 'Save it as DXF.'],
  [
    /^\xd0\xcf\x11\xe0/,
    'an old or password-protected Office file, or a DGN drawing',
    'Save it as XLSX, CSV or DXF.',
  ],
  [/^.{4}Standard (Jet|ACE)/s, 'an Access database or Personal Geodatabase', 'Export it as a GeoPackage.'],
  [/^PAR1/, 'a Parquet file', 'Export it as a GeoPackage.'],
  [/^%PDF/, 'a PDF document'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8)/, 'a picture'],
  [/^LASF/, 'a LAS point cloud', 'Make a GeoTIFF of the ground from it.'],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', REPACK],
  [/^Rar!/, 'a RAR archive', REPACK],
  [/^(\xfd7zXZ|\x28\xb5\x2f\xfd)/, 'an XZ or Zstandard archive', REPACK],
  [/^.{257}ustar/s, 'a tar archive', REPACK],
  [/^\xff\xe0\x04o5/, 'an o5m extract', 'Convert it to .osm.pbf.'],
  [/^\s*(<\?xml[^>]*>\s*)?<osmChange/, 'a list of changes to OpenStreetMap', 'Give an extract.'],
  [
    /^\s*(<\?xml[^>]*>\s*)?<OGRVRT|^\s*<VRTDataset/,
    'a GDAL virtual file, which only names other files',
    'Give those.',
  ],
  [/^\s*(<\?xml[^>]*>\s*)?<(!DOCTYPE )?qgis/, 'a QGIS project or style', "Give its layers' files."],
  [/^\s*<(!DOCTYPE )?html/i, 'a web page', 'The download may have failed.'],
  [/^\s*\{\s*"type"\s*:\s*"Topology"/, 'TopoJSON', 'Convert it to GeoJSON.'],
  [/^\s*\{.*"geometryType"\s*:\s*"esri/s, 'Esri JSON', 'Export it as GeoJSON.'],
];

export function unknownFormat(fileName: string, kind?: string, cure = ''): InputError {
  const reason = kind ? `is ${kind}, which is not read. ${cure}`.trim() : 'is in no format that is read.';
  return unreadable(fileName, `${reason} The formats are ${FORMATS_READ}.`, 'UNKNOWN_FORMAT');
}

/** Throws for a format that is known and not read. */
export function refuseUnread({ name, bytes }: SourceFile): void {
  const start = Buffer.from(bytes.subarray(0, 1024)).toString('latin1');
  const known = KNOWN.find(([pattern]) => pattern.test(start));
  if (known) throw unknownFormat(name, known[1], known[2]);
}
