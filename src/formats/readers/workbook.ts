import { zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import type { ColumnChoices } from '../import/columns.js';
import { unreadable, type Cell, type SourceFile } from '../source.js';
import type { FileContent } from './file-content.js';
import { readGdalLayers } from './gdal-layers.js';
import { findLayout } from './table-layout.js';
import { noCoordinates, tableLayer } from './table.js';
import { decodeXml } from './xml.js';

interface Sheet {
  sheet: string;
  data: unknown[][];
}

const cellOf = (value: unknown): Cell =>
  value instanceof Date ? value.toISOString().replace('T00:00:00.000Z', '') : (value as Cell);

/** A layer for each sheet that has coordinates or links. */
function contentOf(
  format: string,
  fileName: string,
  sheets: readonly Sheet[],
  choices: ColumnChoices,
): FileContent {
  const tables = sheets.map(({ sheet, data }) => {
    const rows = data.map((cells, index) => ({ line: index + 1, cells: cells.map(cellOf) }));
    return { sheet, rows, layout: findLayout(rows, choices) };
  });
  const layers = tables.flatMap(({ sheet, rows, layout }) =>
    layout ? [tableLayer(sheet, fileName, rows, layout, false)] : [],
  );
  if (layers.length === 0)
    throw noCoordinates(fileName, tables.find(({ rows }) => rows.length > 0)?.rows ?? []);
  const others = tables.filter(({ layout, rows }) => !layout && rows.length > 0);
  return {
    format,
    layers,
    notes: others.map(({ sheet }) => `The sheet "${sheet}" has no coordinates, and was left out.`),
  };
}

/** The entries' sizes are checked already, so a workbook is packed again from those. */
const repacked = (entries: readonly SourceFile[]): Uint8Array =>
  zipSync(Object.fromEntries(entries.map(({ name, bytes }) => [name, bytes])), { level: 0 });

export async function readXlsx(
  fileName: string,
  entries: readonly SourceFile[],
  choices: ColumnChoices,
): Promise<FileContent> {
  const sheets = await readXlsxFile(Buffer.from(repacked(entries))).catch((error: Error) => {
    throw unreadable(fileName, `cannot be read as a workbook: ${error.message.slice(0, 200)}`);
  });
  return contentOf('XLSX', fileName, sheets, choices);
}

/** GDAL calls the columns Field1, Field2 and so on, and leaves out the empty cells of a row. */
function cellsIn(properties: Record<string, unknown>): unknown[] {
  const cells: unknown[] = [];
  for (const [name, value] of Object.entries(properties))
    cells[Number(name.slice('Field'.length)) - 1] = value;
  return Array.from(cells, (cell) => cell ?? null);
}

export async function readOds(
  fileName: string,
  entries: readonly SourceFile[],
  choices: ColumnChoices,
): Promise<FileContent> {
  for (const entry of entries.filter(({ name }) => name === 'content.xml'))
    decodeXml({ ...entry, name: fileName });
  const config = { OGR_ODS_HEADERS: 'DISABLE', OGR_ODS_FIELD_TYPES: 'STRING' };
  const layers = await readGdalLayers({
    fileName,
    format: 'ODS',
    driver: 'ODS',
    parts: { 'data.ods': repacked(entries) },
    config,
  });
  const sheets = layers.map(({ name, features }) => ({
    sheet: name,
    data: features.map(({ properties }) => cellsIn(properties)),
  }));
  return contentOf('ODS', fileName, sheets, choices);
}
