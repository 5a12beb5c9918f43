import { parse, type Options } from 'csv-parse/sync';
import type { ColumnChoices } from '../import/columns.js';
import { assertWithin } from '../limits.js';
import { stemOf, unreadable, type SourceLayer } from '../source.js';
import { findHeader, HEADER_SEARCH_ROWS, noCoordinates, tableLayer, type TableRow } from './table.js';

const DELIMITERS = [',', ';', '\t', '|'];

function rowsOf(text: string, options: Options): TableRow[] {
  const rows: TableRow[] = [];
  const on_record = (cells: string[], { lines }: { lines: number }): null => (
    rows.push({ line: lines, cells }),
    null
  );
  parse(text, {
    relax_column_count: true,
    relax_quotes: true,
    ltrim: options.delimiter !== '\t',
    record_delimiter: ['\r\n', '\n', '\r'],
    ...options,
    on_record,
  } as Options);
  return rows;
}

/** The separator is the one under which a header can be recognised. */
export function readCsv(text: string, fileName: string, choices: ColumnChoices): SourceLayer {
  let lineCount = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1))
    assertWithin('features', ++lineCount, fileName);
  const samples = DELIMITERS.map((delimiter) => {
    try {
      return {
        delimiter,
        rows: rowsOf(text.slice(0, 1 << 22), {
          delimiter,
          to: HEADER_SEARCH_ROWS + 20,
          skip_records_with_error: true,
        }),
      };
    } catch {
      return { delimiter, rows: [] };
    }
  });
  const chosen = samples.find(({ rows }) => findHeader(rows, choices));
  const header = chosen && findHeader(chosen.rows, choices);
  if (!chosen || !header)
    throw noCoordinates(
      fileName,
      samples.flatMap(({ rows }) => rows.slice(0, HEADER_SEARCH_ROWS / DELIMITERS.length)),
    );
  let rows: TableRow[];
  try {
    rows = rowsOf(text, { delimiter: chosen.delimiter });
  } catch (error) {
    throw unreadable(fileName, `is not a well-formed table: ${(error as Error).message.slice(0, 200)}`);
  }
  return tableLayer(stemOf(fileName), fileName, rows, header, chosen.delimiter === ';');
}
