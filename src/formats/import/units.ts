import { numberOf } from './values.js';

export type Dimension = 'length' | 'rate' | 'pricePerLength';

export const FOOT_M = 0.3048;

/** In metres. */
const LENGTHS: [RegExp, number][] = [
  [/^(m|mt|mts|met(er|re|ro)s?|mètres?)$/i, 1],
  [/^(ft|feet|foot|pies|pieds|['′’])$/i, FOOT_M],
  [/^(km|kilomet(er|re)s?)$/i, 1000],
  [/^cm$/i, 0.01],
  [/^(mi|miles?)$/i, 1609.344],
  [/^(yd|yds|yards?)$/i, 3 * FOOT_M],
];
const RATE_PREFIXES_MBPS: Record<string, number> = { '': 1e-6, k: 1e-3, m: 1, g: 1e3, t: 1e6 };
const UNIT_AT_END = /^(.*?\S)(?:\s*[([]\s*(?:in\s+)?([^()[\]]+?)\s*[)\]]|(?:[\s_,-]+in)?[\s_,-]+([^\s_]+))$/i;
/** A datum that a height is measured from is no unit, and above ground is what is meant anyway. */
const ABOVE_GROUND = /[\s_,(-]*\bagl\b\)?|_agl(?=_|$)/i;

/** What one of `unit` is in metres, Mbit/s or the price of a metre. Undefined if it is no such unit. */
export function factorOf(unit: string, dimension: Dimension): number | undefined {
  const word = unit
    .trim()
    .replace(ABOVE_GROUND, '')
    .replace(/^[([]|[.)\]]+$/g, '');
  if (dimension === 'length') return LENGTHS.find(([pattern]) => pattern.test(word))?.[1];
  if (dimension === 'pricePerLength') {
    const lengthM = factorOf(/(?:\/|per)\s*(\p{L}+)$/iu.exec(word)?.[1] ?? '', 'length');
    return lengthM && 1 / lengthM;
  }
  const [, prefix, bits] = /^([kmgt]?)(bps|bits?(?:\/s(?:ec)?|ps)?|b\/s)$/i.exec(word) ?? [];
  // "MB/s" are bytes, but "MBPS" is only a heading in capitals.
  return prefix === undefined
    ? undefined
    : RATE_PREFIXES_MBPS[prefix.toLowerCase()] * (['B/s', 'Bps'].includes(bits) ? 8 : 1);
}

/** A heading without the unit that it ends in, as "Height (ft)", "length_km" and "demandKbps" do. */
export function splitHeading(heading: string, dimension: Dimension): { bare: string; factor?: number } {
  const name = heading
    .replace(/([a-z]{3})([A-Z][a-z]*|FT|KM)$/, '$1 $2')
    .replace(ABOVE_GROUND, '')
    .trim();
  const price =
    dimension === 'pricePerLength'
      ? /^(.*?)[\s_([]*(?:[$€£]|eur|usd|gbp)?[\s_]*(?:\/|per)[\s_]*(\p{L}+)[)\]]?$/iu.exec(name)
      : null;
  const [, bare = name, bracketed, last] = price
    ? ['', price[1], `/${price[2]}`]
    : (UNIT_AT_END.exec(name) ?? []);
  const factor = factorOf(bracketed ?? last ?? '', dimension);
  return factor ? { bare, factor } : { bare: name, factor: factorOf(name, dimension) };
}

const tidy = (value: number): number => Number(value.toPrecision(12));

/** A unit in the cell wins over `columnFactor`. Undefined for a cell with another dimension's unit. */
export function quantityOf(
  cell: unknown,
  dimension: Dimension,
  columnFactor: number,
  hasDecimalCommas?: boolean,
): number | undefined {
  const text = typeof cell === 'string' && !/\d$/.test(cell) ? cell.trim() : '';
  const feetAndInches =
    dimension === 'length' && /^(\d+)\s*(?:['′’]|ft)[\s-]*(\d+(?:\.\d+)?)\s*(?:["″”]|''|in)$/.exec(text);
  if (feetAndInches) return tidy(FOOT_M * (Number(feetAndInches[1]) + Number(feetAndInches[2]) / 12));
  const [, digits, unit] = /^(.*\d)\s*(\D+)$/.exec(text) ?? [];
  const isPlain = !unit || (dimension === 'pricePerLength' && !/\/|per/i.test(unit));
  const [amount, factor] = isPlain
    ? [numberOf(cell, hasDecimalCommas), columnFactor]
    : [numberOf(digits, hasDecimalCommas), factorOf(unit, dimension)];
  if (amount === undefined || factor === undefined || amount < 0) return undefined;
  return factor === 1 ? amount : tidy(amount * factor);
}
