import { parse, type Options } from 'csv-parse/sync';
import { sortedBy } from '../../planning/collections.js';
import type { ColumnChoices } from '../import/columns.js';
import { assertWithin } from '../limits.js';
import { stemOf, unreadable, type SourceLayer } from '../source.js';
import { findLayout, HEADER_SEARCH_ROWS, SAMPLE_ROWS, type TableRow } from './table-layout.js';
import { noCoordinates, tableLayer } from './table.js';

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

/** The separator is the one under which the most rows read. */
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
          to: 2 * HEADER_SEARCH_ROWS + SAMPLE_ROWS,
          skip_records_with_error: true,
        }),
      };
    } catch {
      return { delimiter, rows: [] };
    }
  });
  const laidOut = samples.flatMap(({ delimiter, rows }) => {
    const layout = findLayout(rows, choices);
    return layout ? [{ delimiter, layout }] : [];
  });
  // Under a wrong separator, a whole row may pass for one cell with a position in it.
  const split = laidOut.filter(({ layout }) => layout.names.length > 1 && layout.score >= 0);
  const [chosen] = sortedBy(split.length > 0 ? split : laidOut, ({ layout }) => -layout.score);
  if (!chosen) {
    // The separator of a table stands in all of its rows.
    const [{ rows }] = sortedBy(
      samples,
      (sample) => -sample.rows.filter(({ cells }) => cells.length > 1).length,
    );
    throw noCoordinates(fileName, rows);
  }
  let rows: TableRow[];
  try {
    rows = rowsOf(text, { delimiter: chosen.delimiter });
  } catch (error) {
    throw unreadable(fileName, `is not a well-formed table: ${(error as Error).message.slice(0, 200)}`);
  }
  return tableLayer(stemOf(fileName), fileName, rows, chosen.layout, chosen.delimiter === ';');
}
