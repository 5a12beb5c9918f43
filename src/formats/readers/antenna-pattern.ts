// MSI (Planet) files give losses by angle. Radio Mobile's .ant gives 720 gains with no angles.
import { range } from '../../planning/collections.js';
import { CUT_ANGLES, type AntennaPattern } from '../../planning/scenario/antenna-pattern.js';
import { cleanText, numberOf } from '../import/values.js';
import { unreadable } from '../source.js';

const DIPOLE_GAIN_DBI = 2.15;
/** An .ant file's vertical cut starts at the zenith. */
const ZENITH_DEG = 90;
/** No measurement is deeper, so a larger loss is a mark for a null. */
const DEEPEST_NULL_DB = 100;
const MOST_GAIN_DBI = 70;
const CUT_HEADING = /^\s*(HORIZONTAL|VERTICAL)[ \t]+\d+[ \t]*$/im;

export interface PatternFile {
  pattern: AntennaPattern;
  /** What else a mast list may call it. */
  aliases: string[];
  notes: string[];
}

const decimalOf = (text: string | undefined): number | undefined => numberOf(text?.replace(',', '.'));
const rounded = (decibels: number): number => Number(decibels.toFixed(3));

function belowPeak(lossesDb: number[]): number[] {
  const leastDb = Math.min(...lossesDb);
  return lossesDb.map((lossDb) => rounded(Math.min(DEEPEST_NULL_DB, lossDb - leastDb)));
}

/** At each whole degree, from rows at any angles. */
function resampled(rows: [angleDeg: number, lossDb: number][]): number[] {
  const turn = rows
    .map(([angleDeg, lossDb]) => [((angleDeg % 360) + 360) % 360, lossDb])
    .sort(([one], [other]) => one - other);
  const [first, last] = [turn[0], turn[turn.length - 1]];
  const closed = [[last[0] - 360, last[1]], ...turn, [first[0] + 360, first[1]]];
  return range(CUT_ANGLES).map((angleDeg) => {
    const next = closed.findIndex(([at]) => at > angleDeg);
    const [[fromDeg, fromDb], [toDeg, toDb]] = [closed[next - 1], closed[next]];
    return fromDb + ((angleDeg - fromDeg) / (toDeg - fromDeg)) * (toDb - fromDb);
  });
}

function msiCut(lines: readonly string[], heading: string, fileName: string): number[] {
  const start = lines.findIndex((line) => CUT_HEADING.exec(line)?.[1].toUpperCase() === heading);
  if (start < 0) throw unreadable(fileName, `is an antenna pattern with no ${heading} part.`);
  const count = Number(/\d+/.exec(lines[start]));
  const rest = lines.slice(start + 1);
  const end = rest.findIndex((line) => /^[A-Z_]{3}/i.test(line));
  const rows = rest.slice(0, end < 0 ? undefined : end).map((line, index): [number, number] => {
    const cells = line.split(/[\s;]+/);
    const [angleDeg, value] =
      cells.length === 1 ? [(360 * index) / count, decimalOf(cells[0])] : cells.map(decimalOf);
    if (angleDeg !== undefined && value !== undefined && cells.length <= 2) return [angleDeg, value];
    throw unreadable(
      fileName,
      `has "${cleanText(line, 40)}" in its ${heading} part, which is not an angle and a loss.`,
    );
  });
  if (rows.length < Math.max(1, count))
    throw unreadable(
      fileName,
      `has ${rows.length} of the ${count} rows of its ${heading} part. It may be cut short.`,
    );
  // Some makers write gains below the peak, where the format has losses.
  const sign = rows.reduce((sum, [, value]) => sum + value, 0) < 0 ? -1 : 1;
  return belowPeak(resampled(rows.map(([angleDeg, value]) => [angleDeg, sign * value])));
}

function readMsi(lines: readonly string[], name: string, fileName: string): PatternFile {
  const valueOf = (key: string): string =>
    lines.flatMap((line) => new RegExp(`^${key}\\b\\s*(.*)`, 'i').exec(line)?.[1] ?? [])[0] ?? '';
  const firstNumber = (text: string): number | undefined => decimalOf(/[-+]?\d+([.,]\d+)?/.exec(text)?.[0]);
  const [gain, frequency] = [valueOf('GAIN'), valueOf('FREQUENCY')];
  const [gainDb, frequencyMHz] = [
    firstNumber(gain),
    (firstNumber(frequency) ?? 0) * (/GHz/i.test(frequency) ? 1000 : 1),
  ];
  if (gain && !(gainDb !== undefined && Math.abs(gainDb) <= MOST_GAIN_DBI))
    throw unreadable(fileName, `has a GAIN of "${cleanText(gain, 40)}", which is no antenna's gain.`);
  return {
    pattern: {
      name,
      ...(gainDb !== undefined && { gainDbi: rounded(gainDb + (/dBi/i.test(gain) ? 0 : DIPOLE_GAIN_DBI)) }),
      ...(frequencyMHz > 0 && { frequencyMHz }),
      horizontalDb: msiCut(lines, 'HORIZONTAL', fileName),
      verticalDb: msiCut(lines, 'VERTICAL', fileName),
    },
    aliases: [valueOf('NAME')].filter(Boolean),
    notes:
      gain && !/dB[id]/i.test(gain)
        ? ['Its GAIN says neither dBi nor dBd, and was read as dBd, as the format has it.']
        : [],
  };
}

function readAnt(lines: readonly string[], name: string, fileName: string): PatternFile {
  const gainsDb = lines.map((line) => {
    const gainDb = decimalOf(line.replace(/[,;]+$/, ''));
    if (gainDb !== undefined && gainDb <= MOST_GAIN_DBI) return gainDb;
    throw unreadable(fileName, `has "${cleanText(line, 40)}", which is not a gain in dB.`);
  });
  if (gainsDb.length !== 2 * CUT_ANGLES)
    throw unreadable(
      fileName,
      `has ${gainsDb.length} values, and an .ant file has 720: 360 horizontal, then 360 vertical.`,
    );
  const peakDb = Math.max(...gainsDb);
  const horizontalDb = belowPeak(range(CUT_ANGLES).map((angleDeg) => -gainsDb[angleDeg]));
  const verticalDb = belowPeak(
    range(CUT_ANGLES).map((belowDeg) => -gainsDb[CUT_ANGLES + ((belowDeg + ZENITH_DEG) % CUT_ANGLES)]),
  );
  return {
    pattern: { name, ...(peakDb > 0 && { gainDbi: peakDb }), horizontalDb, verticalDb },
    aliases: [],
    notes: [],
  };
}

export const PATTERN_NAME = /\.(msi|pln|ant)$/i;

/** Null for text that is no antenna pattern. A pattern is named for its file. */
export function readPattern(text: string, fileName: string): (PatternFile & { format: string }) | null {
  const isMsi = CUT_HEADING.test(text.slice(0, 20_000));
  if (!isMsi && !PATTERN_NAME.test(fileName)) return null;
  const lines = text
    .replaceAll('\x1a', '')
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
  const name = cleanText(fileName.replace(/^.*[\\/]/, '').replace(/\.\w{2,4}$/, ''), 190) || 'antenna';
  return isMsi || !/\.ant$/i.test(fileName)
    ? { format: 'MSI', ...readMsi(lines, name, fileName) }
    : { format: 'Radio Mobile', ...readAnt(lines, name, fileName) };
}
