// Finds a table's header by how well the rows under it then read.
import { findColumn, type ColumnChoices } from '../import/columns.js';
import { isEmpty } from '../import/values.js';
import { isBlank, textOf, type Cell } from '../source.js';
import { rowGeometries, type RowGeometry } from './row-geometry.js';

/** Titles and notes may stand above the header. */
export const HEADER_SEARCH_ROWS = 100;
export const SAMPLE_ROWS = 30;
const PART_LABEL =
  /^[([]?(d|deg\w*|m|min\w*|s|sec\w*|[°'′"″]|dir\w*|hem\w*|n\W?s|e\W?[wo]|lat\w*|lon\w*|lng|x|y|easting|northing)\.?[)\]]?$/i;
const AXIS_LABEL = /^(lat(itude)?|lon(g|gitude)?|lng|x|y|easting|northing)\b/i;
const MINUTES_LABEL = /^[([]?(min|['′])/i;

export interface TableRow {
  line: number;
  cells: Cell[];
}

export interface Layout {
  /** Positions among the rows. */
  headerIndex: number;
  bodyIndex: number;
  /** Distinct, and none is empty. */
  names: string[];
  /** Null for a table of links. */
  geometry: RowGeometry | null;
  /** Other ways in which the rows give a place. */
  alternatives: RowGeometry[];
  /** How many sample rows read, less how many do not. */
  score: number;
}

export const isBlankRow = ({ cells }: TableRow): boolean => cells.every(isBlank);
export const hasNoDigit = ({ cells }: TableRow): boolean =>
  !/\p{Nd}/u.test(cells.join().replace(/WGS ?84/gi, ''));

export function distinctNames(written: readonly string[]): string[] {
  const seen = new Set<string>();
  return written.map((name, index) => {
    const unique = name && !seen.has(name) ? name : `${name || 'column'} ${index + 1}`;
    seen.add(unique);
    return unique;
  });
}

/** A merged cell's heading stands over each of its parts, as "Latitude" over "Deg", "Min" and "Sec". */
function joinedNames(upper: readonly string[], lower: readonly string[]): string[] {
  let over = '';
  return Array.from({ length: Math.max(upper.length, lower.length) }, (_, column) => {
    const [above = '', below = ''] = [upper[column], lower[column]];
    over = above || (PART_LABEL.test(below) ? over : '');
    return below && !PART_LABEL.test(below) && !/^[([]?\w{1,4}(\/s)?[)\]]?$/.test(below)
      ? below
      : `${over} ${below}`.trim();
  });
}

/** Null unless the two rows are one header. A row of units is none, and neither is a title over a whole header. */
function twoRowNames(upper: readonly string[], lower: readonly string[]): string[] | null {
  const count = (pattern: RegExp): number => lower.filter((label) => pattern.test(label)).length;
  if (count(AXIS_LABEL) >= 2)
    return upper[0] && !lower[0] && upper.slice(1).some(Boolean)
      ? lower.map((label, column) => label || (upper[column] ?? ''))
      : null;
  return (count(MINUTES_LABEL) >= 2 || /d,m,s.*d,m,s/i.test(lower.join())) &&
    lower.every((label) => !/lat|lon/i.test(label))
    ? joinedNames(upper, lower)
    : null;
}

function scoreOf({ read }: RowGeometry, sample: readonly TableRow[], width: number): number {
  return sample.reduce((score, row) => {
    const result = read(row.cells);
    const isTooWide = row.cells.slice(width).some((cell) => textOf(cell) !== '');
    return score + (!result || hasNoDigit(row) ? 0 : 'expected' in result || isTooWide ? -0.1 : 1);
  }, 0);
}

function layoutWith(
  written: string[],
  rows: readonly TableRow[],
  headerIndex: number,
  bodyIndex: number,
  choices: ColumnChoices,
): Layout[] {
  const below = rows
    .slice(bodyIndex, bodyIndex + HEADER_SEARCH_ROWS + SAMPLE_ROWS)
    .filter((row) => !isBlankRow(row))
    .slice(0, SAMPLE_ROWS);
  const sample = below.filter((row) => !hasNoDigit(row)).map(({ cells }) => cells);
  const scored = rowGeometries(written, sample, choices).map((geometry) => ({
    geometry,
    score: scoreOf(geometry, below, written.length),
  }));
  const layout = { headerIndex, bodyIndex, names: distinctNames(written) };
  // A likelier way keeps its place over a few bad rows, which are then named, and over empty ones.
  const best = scored.find(({ score }) => score > 0) ?? scored.at(0);
  const alternatives = scored.filter((one) => one !== best && one.score > 0).map(({ geometry }) => geometry);
  if (best) return [{ ...layout, ...best, alternatives }];
  const ends = (['from', 'to'] as const).map((field) =>
    written.indexOf(findColumn(written, field, choices) ?? '\0'),
  );
  const score = below.filter(({ cells }) => ends.every((column) => !isEmpty(cells[column]))).length / 2;
  return ends.includes(-1) ? [] : [{ ...layout, geometry: null, alternatives, score }];
}

/** Undefined if no row names a geometry, or the two ends of a link. */
export function findLayout(rows: readonly TableRow[], choices: ColumnChoices): Layout | undefined {
  let best: Layout | undefined;
  for (const [index, { cells }] of rows.slice(0, HEADER_SEARCH_ROWS).entries()) {
    const written = cells.map(textOf);
    if (!written.some((name) => /\p{L}/u.test(name))) continue;
    const next = rows.at(index + 1);
    const lower = next && hasNoDigit(next) ? next.cells.map(textOf) : [];
    const joined = twoRowNames(written, lower);
    const layouts = [
      ...(joined ? layoutWith(joined, rows, index, index + 2, choices) : []),
      ...layoutWith(written, rows, index, index + 1, choices),
    ];
    for (const layout of layouts) {
      // Between a header that read and a later one lie rows of data, which the later one would drop.
      const isAboveData =
        best &&
        rows
          .slice(best.bodyIndex, index)
          .some((row) => best?.geometry && scoreOf(best.geometry, [row], best.names.length) > 0);
      if (!best || (layout.score > best.score && !isAboveData)) best = layout;
    }
    if (best && best.score >= SAMPLE_ROWS / 2 && best.geometry) break;
  }
  return best;
}
