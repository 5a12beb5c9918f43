import { zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import type { ColumnChoices } from '../import/columns.js';
import { unreadable, type Cell, type SourceFile, type SourceLayer } from '../source.js';
import { findHeader, noCoordinates, tableLayer } from './table.js';

/** A layer for each sheet that has coordinates or links. It takes the entries, whose sizes are already checked. */
export async function readXlsx(
  fileName: string,
  entries: readonly SourceFile[],
  choices: ColumnChoices,
): Promise<{ layers: SourceLayer[]; otherSheets: string[] }> {
  const stored = zipSync(Object.fromEntries(entries.map(({ name, bytes }) => [name, bytes])), { level: 0 });
  const sheets = await readXlsxFile(Buffer.from(stored)).catch((error: Error) => {
    throw unreadable(fileName, `cannot be read as a workbook: ${error.message.slice(0, 200)}`);
  });
  const cellOf = (value: unknown): Cell =>
    value instanceof Date ? value.toISOString().replace('T00:00:00.000Z', '') : (value as Cell);
  const tables = sheets.map(({ sheet, data }) => {
    const rows = data.map((cells, index) => ({ line: index + 1, cells: cells.map(cellOf) }));
    return { sheet, rows, header: findHeader(rows, choices) };
  });
  const layers = tables.flatMap(({ sheet, rows, header }) =>
    header ? [tableLayer(sheet, fileName, rows, header, false)] : [],
  );
  if (layers.length === 0)
    throw noCoordinates(fileName, tables.find(({ rows }) => rows.length > 0)?.rows ?? []);
  return {
    layers,
    otherSheets: tables.filter(({ header, rows }) => !header && rows.length > 0).map(({ sheet }) => sheet),
  };
}
