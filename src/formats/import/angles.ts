// Coordinates as people write them.
import type { Cell } from '../source.js';
import { numberOf } from './values.js';

export type Axis = 'x' | 'y';

export interface Hemisphere {
  axis: Axis;
  sign: 1 | -1;
  /** A lone O is west in French, Spanish, Portuguese and Italian, and east in German. */
  isDoubtful?: boolean;
}

export interface Coordinate {
  /** With its sign. */
  value: number;
  hemisphere?: Hemisphere;
  /** Its value if its digits are degrees, minutes and seconds run together, as in 391218N. */
  packedValue?: number;
}

const HEMISPHERES: [RegExp, Hemisphere][] = [
  [/^(n|north|nord|norte)$/i, { axis: 'y', sign: 1 }],
  [/^(s|south|sud|süd|sur|sul)$/i, { axis: 'y', sign: -1 }],
  [/^(e|l|east|est|este|leste|ost)$/i, { axis: 'x', sign: 1 }],
  [/^(w|west|ouest|oeste|ovest)$/i, { axis: 'x', sign: -1 }],
  [/^o$/i, { axis: 'x', sign: -1, isDoubtful: true }],
];
const PART_WORD = /^(d|deg|degs|degrees?|m|min|mins|minutes?|sec|secs|seconds?)$/i;
const PLAIN = /^-?\d+(\.\d+)?$/;
/** No map's coordinates are larger, so "19E33" is not a power of ten. */
const LARGEST = 1e9;

export function hemisphereOf(cell: Cell | undefined): Hemisphere | undefined {
  const word = String(cell ?? '')
    .trim()
    .replace(/\.$/, '');
  return HEMISPHERES.find(([pattern]) => pattern.test(word))?.[1];
}

/** Undefined unless only the last part has a fraction, and minutes and seconds are within their range. */
export function degreesOf(parts: readonly number[]): number | undefined {
  const last = parts.findLastIndex((part) => part !== 0);
  const isValid = parts.every(
    (part, index) => part >= 0 && (index === 0 || part <= 60) && (index >= last || Number.isInteger(part)),
  );
  return isValid && parts.length <= 3
    ? parts.reduce((sum, part, index) => sum + part / 60 ** index, 0)
    : undefined;
}

function packed(digits: string, axis: Axis): number | undefined {
  const parts = (
    axis === 'y' ? /^(\d\d)([0-5]\d)([0-5]\d(?:\.\d+)?)$/ : /^([01]\d\d)([0-5]\d)([0-5]\d(?:\.\d+)?)$/
  ).exec(digits);
  return parts ? degreesOf(parts.slice(1).map(Number)) : undefined;
}

function angleOf(text: string): Coordinate | undefined {
  if (/[^\p{L}\d\s.,:°º˚'′’‘´`"″”“*+-]/u.test(text)) return undefined;
  // After "d" and "m", a small "s" is seconds.
  const marked = /\d\s*m/.test(text) ? text.replace(/(m[^\d]*[\d.,]+\s*)s/, '$1 ') : text;
  const words = (marked.replaceAll('º', '°').match(/\p{L}+/gu) ?? []).filter((word) => !PART_WORD.test(word));
  const hemisphere = hemisphereOf(words[0]);
  const digits = (text.match(/\d+(?:[.,]\d+)?/g) ?? []).map((part) => part.replace(',', '.'));
  const size = digits.length > 0 ? degreesOf(digits.map(Number)) : undefined;
  if (size === undefined || words.length > Number(Boolean(hemisphere)) || (digits.length > 1 && size > 360))
    return undefined;
  const sign = /^\D*-\s*\d/.test(text) && !/^\p{L}+-/u.test(text) ? -1 : (hemisphere?.sign ?? 1);
  const run = hemisphere && digits.length === 1 ? packed(digits[0], hemisphere.axis) : undefined;
  return { value: sign * size, hemisphere, packedValue: run === undefined ? undefined : sign * run };
}

/** A number, in which a lone mark is always the decimal one, or degrees with minutes, seconds and a hemisphere. */
export function coordinateOf(cell: Cell | undefined): Coordinate | undefined {
  if (typeof cell !== 'string')
    return typeof cell === 'number' && Number.isFinite(cell) ? { value: cell } : undefined;
  if (PLAIN.test(cell)) return { value: Number(cell) };
  const text = cell.trim().replace(/[−–]/g, '-');
  // Spaces and apostrophes between digits part minutes from degrees, unless they stand before groups of three.
  const isSplit = /\d[\s'’]+\d{1,2}(?!\d)/.test(text);
  const value = isSplit ? undefined : numberOf(text, /^[^.]*,\d*$/.test(text));
  const isPower = value !== undefined && /\dE\d/i.test(text) && !/^-?\d[.,]/.test(text);
  return value !== undefined && Math.abs(value) < LARGEST && !isPower ? { value } : angleOf(text);
}

/** Two coordinates from one cell, in their order there. Keys or hemispheres give `axes`, and it is explicit if both have one. */
export function pairOf(
  cell: Cell | undefined,
): { pair: Coordinate[]; axes?: Axis[]; isExplicit: boolean } | undefined {
  const text = String(cell ?? '').trim();
  if (text.length > 200) return undefined;
  const keyed = [
    /\b(?:lon|lng|long|longitude|x)\b\W*?([-+]?\d[\d.]*)/i,
    /\b(?:lat|latitude|y)\b\W*?([-+]?\d[\d.]*)/i,
  ].map((key) => coordinateOf(key.exec(text)?.[1]));
  if (keyed[0] && keyed[1]) return { pair: [keyed[0], keyed[1]], axes: ['x', 'y'], isExplicit: true };
  const bare = text.replace(/^geo:|^[([]\s*|\s*[)\]]$/g, '');
  const partings = [
    /\s*[;/|]\s*/,
    /,\s+/,
    ...(bare.includes('.') || /[°NS]/.test(bare) ? [/,/] : []),
    /(?<=^[^A-Za-z].*[NS]),?\s*(?=\d)/,
    /\s+(?=[EWO]\s*\d)/,
    /\s+/,
  ];
  for (const parting of partings) {
    // A third number is an altitude.
    const parts = bare.split(parting);
    const pair = parts.slice(0, 2).map(coordinateOf);
    const hasAltitude =
      parts.length === 3 && parts.slice(0, 2).every((part) => part.includes('.')) && PLAIN.test(parts[2]);
    if ((parts.length !== 2 && !hasAltitude) || !pair[0] || !pair[1]) continue;
    const [first, second] = pair.map((one) => one?.hemisphere?.axis);
    if (first === second && first) continue;
    const isXFirst = first === 'x' || second === 'y';
    return {
      pair: [pair[0], pair[1]],
      axes: (first ?? second) && (isXFirst ? ['x', 'y'] : ['y', 'x']),
      isExplicit: Boolean(first && second),
    };
  }
  return undefined;
}
