import { InputError, throwIfAny, type InputProblem } from '../../planning/input-error.js';
import { listed } from '../../planning/wording.js';
import { assertWithin } from '../limits.js';
import { textOf, type Cell, type Remark, type SourceFeature, type SourceLayer } from '../source.js';
import {
  distinctNames,
  hasNoDigit,
  HEADER_SEARCH_ROWS,
  isBlankRow,
  type Layout,
  type TableRow,
} from './table-layout.js';

const TOTAL_LABEL = /^\s*((grand )?totals?|sum|summe|gesamt)\s*:?\s*$/i;

export function noCoordinates(fileName: string, rows: readonly TableRow[]): InputError {
  const filled = (row: TableRow): number => row.cells.filter((cell) => textOf(cell) !== '').length;
  const widest = rows
    .slice(0, HEADER_SEARCH_ROWS)
    .reduce((one, other) => (filled(other) > filled(one) ? other : one), { line: 0, cells: [] });
  const names = distinctNames(widest.cells.map(textOf))
    .slice(0, 60)
    .map((name) => listed([name.slice(0, 60)]));
  const message =
    `${fileName} has no coordinates that could be recognised. Its columns are ${names.join(', ') || 'none'}. ` +
    'Name them with --column x=NAME --column y=NAME, or --column wkt=NAME (the option columns).';
  return new InputError({ code: 'NO_COORDINATES', field: 'columns', message });
}

function remarksOn({ geometry, alternatives, names }: Layout): Remark[] {
  const used = new Set(Object.values(geometry?.columns ?? {}));
  const unused = alternatives
    .flatMap(({ columns }) => Object.values(columns))
    .filter((column) => !used.has(column));
  const others = `The columns ${listed([...new Set(unused)].map((column) => names[column]))} hold places too, and were kept as attributes. --column chooses which count.`;
  return [
    ...[...(geometry?.found.doubts ?? [])].map((message): Remark => ({
      action: 'FLAGGED',
      code: 'COORDINATES_ASSUMED',
      message,
    })),
    ...(unused.length > 0 ? [{ action: 'NOTED', code: 'OTHER_COORDINATES', message: others } as const] : []),
  ];
}

export function tableLayer(
  name: string,
  fileName: string,
  rows: readonly TableRow[],
  layout: Layout,
  assumesCommas: boolean,
): SourceLayer {
  const { names, geometry: reader } = layout;
  const headers = rows.slice(layout.headerIndex, layout.bodyIndex);
  const isHeaderAgain = ({ cells }: TableRow): boolean =>
    headers.some((header) => cells.every((cell, index) => cell === header.cells[index]));
  const body = rows.slice(layout.bodyIndex).filter((row) => !isBlankRow(row) && !isHeaderAgain(row));
  assertWithin('features', body.length, fileName);
  const unitsRow = body.length > 1 && hasNoDigit(body[0]) ? body[0] : undefined;
  const placeColumns = Object.values(reader?.columns ?? {});
  const otherColumns = [...names.keys()].filter((column) => !placeColumns.includes(column));
  const problems: InputProblem[] = [];
  const marks = { comma: 0, point: 0 };

  const geometryOf = ({ line, cells }: TableRow): SourceFeature['geometry'] => {
    const result = reader?.read(cells) ?? null;
    for (const column of result ? placeColumns : []) {
      const mark = /^[^,.]*([.,])\d+\D{0,3}$/.exec(
        typeof cells[column] === 'string' ? cells[column] : '',
      )?.[1];
      if (mark) marks[mark === ',' ? 'comma' : 'point']++;
    }
    if (!result || !('expected' in result)) return result;
    const field = names[result.column];
    const message = `${fileName}, line ${line}: ${field} is "${textOf(cells[result.column]).slice(0, 60)}", which is not ${result.expected}.`;
    problems.push({ code: 'INVALID_VALUE', field, message });
    return null;
  };

  const features = body.map((row, index): SourceFeature => {
    const { line, cells } = row;
    if (cells.length > names.length && cells.slice(names.length).some((cell) => textOf(cell) !== '')) {
      const message = `${fileName}, line ${line} has more values than the header has columns. Put quotes round values that hold the separator.`;
      problems.push({ code: 'INVALID_VALUE', message });
    }
    const cellAt = (column: number): Cell =>
      typeof cells[column] === 'string' ? cells[column].trim() : (cells[column] ?? null);
    const properties = Object.fromEntries(otherColumns.map((column) => [names[column], cellAt(column)]));
    // With no geometry, the report lists the row as left out.
    const isTotal =
      index === body.length - 1 && TOTAL_LABEL.test(String(cells.find((cell) => textOf(cell) !== '')));
    return { row: line, geometry: row === unitsRow || isTotal ? null : geometryOf(row), properties };
  });
  throwIfAny(problems);
  const hasUnits = unitsRow && (reader || unitsRow.cells.some((cell) => /^\W*dB\W*$/i.test(textOf(cell))));
  const remarks = remarksOn(layout);
  if (hasUnits)
    remarks.push({
      action: 'NOTED',
      code: 'UNITS_ROW',
      message: `Line ${unitsRow.line} has no numbers, and was read as the columns' units.`,
    });
  return {
    name,
    crs: reader?.found.srid ? `EPSG:${reader.found.srid}` : null,
    features: hasUnits ? features.slice(1) : features,
    hasDecimalCommas: marks.comma + marks.point > 0 ? marks.comma > marks.point : assumesCommas,
    units: hasUnits
      ? new Map(names.map((column, index) => [column, textOf(unitsRow.cells[index])]))
      : undefined,
    placeColumns: Object.entries(reader?.columns ?? {}).map(([field, column]) => [field, names[column]]),
    remarks,
  };
}
