import wkt from '@terraformer/wkt';
import type { Geometry } from 'geojson';
import { InputError, throwIfAny, type InputProblem } from '../../planning/input-error.js';
import { listed } from '../../planning/wording.js';
import { findColumn, type ColumnChoices } from '../import/columns.js';
import { coordinateOf } from '../import/values.js';
import { assertWithin } from '../limits.js';
import type { Cell, SourceFeature, SourceLayer } from '../source.js';

const TOTAL_LABEL = /^\s*((grand )?totals?|sum|summe|gesamt)\s*:?\s*$/i;
/** Titles and notes may stand above the header. */
export const HEADER_SEARCH_ROWS = 30;

export interface TableRow {
  line: number;
  cells: Cell[];
}

interface Header {
  index: number;
  names: string[];
  wkt?: string;
  x?: string;
  y?: string;
}

const isBlank = (cell: Cell | undefined): boolean => String(cell ?? '').trim() === '';

function namesOf({ cells }: TableRow): string[] {
  const seen = new Set<string>();
  return cells.map((cell, index) => {
    const name = String(cell ?? '').trim();
    const unique = name && !seen.has(name) ? name : `${name || 'column'} ${index + 1}`;
    seen.add(unique);
    return unique;
  });
}

/** The first row that names a geometry, two coordinates, or the two ends of a link. */
export function findHeader(rows: readonly TableRow[], choices: ColumnChoices): Header | undefined {
  return rows.slice(0, HEADER_SEARCH_ROWS).flatMap((row, index): Header[] => {
    const names = namesOf(row);
    const [geometry, x, y, from, to] = (['wkt', 'x', 'y', 'from', 'to'] as const).map((field) =>
      findColumn(names, field, choices),
    );
    // A title can hold the word "geometry", but its next row holds none.
    const looksLikeWkt = (next: TableRow): boolean =>
      /^\s*(SRID=|[A-Z ]+(\(|EMPTY))/i.test(String(next.cells[names.indexOf(geometry ?? '')] ?? ''));
    if (geometry && !(choices.x && x && y) && rows.slice(index + 1, index + 20).some(looksLikeWkt))
      return [{ index, names, wkt: geometry }];
    return x && y ? [{ index, names, x, y }] : from && to ? [{ index, names }] : [];
  })[0];
}

export function noCoordinates(fileName: string, rows: readonly TableRow[]): InputError {
  const filled = (row: TableRow): number => row.cells.filter((cell) => !isBlank(cell)).length;
  const widest = rows
    .slice(0, HEADER_SEARCH_ROWS)
    .reduce((one, other) => (filled(other) > filled(one) ? other : one), { line: 0, cells: [] });
  const message =
    `${fileName} has no coordinates that could be recognised. Its columns are ${
      namesOf(widest)
        .slice(0, 60)
        .map((name) => listed([name.slice(0, 60)]))
        .join(', ') || 'none'
    }. ` + 'Name them with --column x=NAME --column y=NAME, or --column wkt=NAME (the option columns).';
  return new InputError({ code: 'NO_COORDINATES', field: 'columns', message });
}

export function tableLayer(
  name: string,
  fileName: string,
  rows: readonly TableRow[],
  header: Header,
  assumesCommas: boolean,
): SourceLayer {
  const { names } = header;
  const isHeaderAgain = ({ cells }: TableRow): boolean =>
    cells.every((cell, index) => cell === rows[header.index].cells[index]);
  const body = rows.slice(header.index + 1).filter((row) => !row.cells.every(isBlank) && !isHeaderAgain(row));
  assertWithin('features', body.length, fileName);
  const problems: InputProblem[] = [];
  const marks = { comma: 0, point: 0 };
  let crs: string | null = null;

  const geometryOf = (line: number, properties: Record<string, Cell>): Geometry | null => {
    const fail = (column: string, expected: string): null => {
      const message = `${fileName}, line ${line}: ${column} is "${String(properties[column] ?? '').slice(0, 60)}", which is not ${expected}.`;
      problems.push({ code: 'INVALID_VALUE', field: column, message });
      return null;
    };
    if (header.wkt) {
      const [, srid, text] =
        /^(?:SRID=(\d+);)?(.*)$/is.exec(String(properties[header.wkt] ?? '').trim()) ?? [];
      if (srid) crs = `EPSG:${srid}`;
      try {
        return text === '' || /EMPTY$/i.test(text) ? null : wkt.wktToGeoJSON(flattened(text));
      } catch {
        return fail(header.wkt, 'WKT');
      }
    }
    const columns = [header.x ?? '', header.y ?? ''];
    if (columns.every((column) => isBlank(properties[column]))) return null;
    const coordinates = columns.map((column) => {
      const cell = properties[column];
      if (typeof cell === 'string' && /[.,]\d*$/.test(cell)) marks[/,\d*$/.test(cell) ? 'comma' : 'point']++;
      return coordinateOf(cell) ?? fail(column, 'a coordinate') ?? NaN;
    });
    return { type: 'Point', coordinates };
  };

  const features = body.map(({ line, cells }, index): SourceFeature => {
    if (!cells.slice(names.length).every(isBlank)) {
      problems.push({
        code: 'INVALID_VALUE',
        message: `${fileName}, line ${line} has more values than the header has columns. Put quotes round values that hold the separator.`,
      });
    }
    const properties = Object.fromEntries(
      names.map((column, index) => [
        column,
        typeof cells[index] === 'string' ? cells[index].trim() : (cells[index] ?? null),
      ]),
    );
    // With no geometry, the report lists the row as left out.
    const isUnits = index === 0 && body.length > 1 && !/\p{Nd}/u.test(cells.join());
    const isTotal =
      index === body.length - 1 && TOTAL_LABEL.test(String(cells.find((cell) => !isBlank(cell))));
    const geometry = isUnits || isTotal ? null : geometryOf(line, properties);
    for (const column of [header.wkt, header.x, header.y]) if (column) delete properties[column];
    return { row: line, geometry, properties };
  });
  throwIfAny(problems);
  return {
    name,
    crs,
    features,
    hasDecimalCommas: marks.comma + marks.point > 0 ? marks.comma > marks.point : assumesCommas,
  };
}

/** WKT in capitals with two numbers to a vertex, as tools write Z and M in ways that the parser does not all take. */
function flattened(text: string): string {
  return text
    .toUpperCase()
    .replace(/\s*(?<=POINT|STRING|POLYGON|COLLECTION)\s*(ZM|Z|M)?\s*\(/g, ' (')
    .replace(/([(,]\s*[-+\d.E]+\s+[-+\d.E]+)(?:\s+(?:[-+\d.E]+|NAN|NULL)){1,2}/g, '$1');
}
