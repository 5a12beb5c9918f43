// Finds the columns that hold the two coordinates of a place, each maybe split into degrees, minutes, seconds and side.
import { sortedBy } from '../../planning/collections.js';
import { coordinateOf, hemisphereOf, type Axis } from '../import/angles.js';
import { findNamed, normalised, USUAL_NAMES, type ColumnChoices } from '../import/columns.js';
import { isBlank, type Cell } from '../source.js';

const PART_WORDS = {
  degrees: /^(d|dg|deg|degs|degrees?|degres?|grad|grados?|graus?|dd|dms|dec|decimal)$/,
  minutes: /^(m|mm|mn|min|mins|minutes?|minuten|minutos?)$/,
  seconds: /^(s|ss|sc|sec|secs|seg|sek|seconds?|secondes?|sekunden|segundos?)$/,
  side: /^(h|ns|ew|eo|we|hem|hemi|hemisphere|hemisferio|dir|direction|ref|card|cardinal)$/,
};
const GLUED =
  /^(.*?)(latitude|longitude|lat|long|lon|lng)(deg|degrees|min|minutes|sec|seconds|dir|direction|dd|dms|hem|ref|[dms]|start|end|from|to|[ab])?$/;
const START_WORD = /^(start|begin|from|origin|orig|source|src|debut|a|1)$/;
const END_WORD = /^(end|finish|stop|to|destination|dest|dst|target|fin|b|z|2)$/;
/** A longer heading is a sentence. */
const MOST_WORDS = 6;

type Part = keyof typeof PART_WORDS;

/** Positions of columns. */
export type AxisColumns = { degrees: number } & Partial<Record<Part, number>>;
export type PlaceColumns = Record<Axis, AxisColumns>;

interface Heading {
  column: number;
  axis?: Axis;
  /** Only a letter, or part of a longer word: it counts only beside its like for the other axis. */
  isWeak: boolean;
  part?: Part;
  end?: 'start' | 'end';
  rest: string;
}

export function wordsOf(name: string): string[] {
  const spaced = name
    .replace(/\b([NE])\s*[/_-]\s*([SWO])\b|_([NE])_([SWO])$/gi, ' $1$2$3$4')
    .replace(/(["″”]|'')\W*$/, ' sec')
    .replace(/['′’]\W*$/, ' min')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return (spaced.match(/\p{L}+|\d+/gu) ?? []).map(normalised);
}

export function axisOfWord(word: string): Axis | undefined {
  return (['x', 'y'] as const).find((axis) => USUAL_NAMES[axis].includes(word));
}

function headingOf(name: string, column: number): Heading {
  const written = wordsOf(name);
  const hasAxis = written.some(axisOfWord);
  const words = hasAxis
    ? written
    : written.flatMap((word) => GLUED.exec(word)?.slice(1).filter(Boolean) ?? word);
  const axisWords = words.length > MOST_WORDS ? [] : words.filter(axisOfWord);
  const strong = axisWords.filter((word) => !['x', 'y', 'east', 'north'].includes(word));
  const axes = new Set((strong.length > 0 ? strong : axisWords).map(axisOfWord));
  const others = words.filter((word) => !axisOfWord(word));
  const partOf = (word: string): Part | undefined =>
    (Object.keys(PART_WORDS) as Part[]).find((part) => PART_WORDS[part].test(word));
  return {
    column,
    axis: axisOfWord(normalised(name)) ?? (axes.size === 1 ? [...axes][0] : undefined),
    isWeak: !axisOfWord(normalised(name)) && (strong.length === 0 || !hasAxis),
    part: others.map(partOf).findLast(Boolean),
    end: others.some((word) => END_WORD.test(word))
      ? 'end'
      : others.some((word) => START_WORD.test(word))
        ? 'start'
        : undefined,
    rest: others.filter((word) => !partOf(word)).join(),
  };
}

/** The columns of a table that may hold coordinates, judged by their headings and by a sample of the rows. */
export class AxisFinder {
  private readonly headings: Heading[];

  /** An unnamed column has an empty name. */
  constructor(
    private readonly names: readonly string[],
    private readonly sample: readonly Cell[][],
  ) {
    this.headings = names.map(headingOf);
  }

  /** The user's own choice first, then the usual names, then any other pair. */
  places(choices: ColumnChoices): PlaceColumns[] {
    const [xs, ys] = (['x', 'y'] as const).map((axis) => {
      const chosen = choices[axis] && findNamed(this.names, [], choices[axis]);
      if (chosen) return [{ ...this.headings[this.names.indexOf(chosen)], isWeak: false }];
      const rankOf = ({ column }: Heading): number =>
        USUAL_NAMES[axis].indexOf(normalised(this.names[column])) + 1 || Infinity;
      return choices[axis] === ''
        ? []
        : sortedBy(this.bases(axis), (heading) => Math.min(rankOf(heading), 1000));
    });
    const pairs = xs.flatMap((x) => {
      const y = ys.find(({ rest }) => rest === x.rest) ?? ys.find(({ isWeak }) => !isWeak && !x.isWeak);
      return y && y.column !== x.column ? [{ x, y }] : [];
    });
    return pairs.map(({ x, y }) => this.placeOf(x, y));
  }

  /** The two ends of a line, as in start_lat and end_lat, or x1 and x2. */
  ends(): PlaceColumns[] | undefined {
    const at = (end: Heading['end']): PlaceColumns | undefined => {
      const [x, y] = (['x', 'y'] as const).map((axis) =>
        this.bases(axis).find((heading) => heading.end === end),
      );
      return x && y && this.placeOf(x, y);
    };
    const [start, end] = [at('start') ?? at(undefined), at('end')];
    return start && end && [start, end];
  }

  private bases(axis: Axis): Heading[] {
    // "X (m)" is in metres, and has no degrees beside it.
    const isBase = ({ part, column }: Heading): boolean =>
      !part ||
      part === 'degrees' ||
      (part === 'minutes' && wordsOf(this.names[column]).includes('m') && !this.holdsSixtieths(column));
    return this.headings.filter(
      (heading) => heading.axis === axis && isBase(heading) && !this.holdsSides(heading.column, axis),
    );
  }

  private cellsOf(column: number): Cell[] {
    return this.sample.map((cells) => cells[column]).filter((cell) => !isBlank(cell));
  }

  /** Most of them, so that a row of units or one slip does not hide a column. */
  private holds(column: number, fits: (cell: Cell) => boolean): boolean {
    const cells = this.cellsOf(column);
    return cells.length > 0 && 2 * cells.filter(fits).length >= cells.length;
  }

  private holdsSides(column: number, axis: Axis): boolean {
    return this.holds(column, (cell) => hemisphereOf(cell)?.axis === axis);
  }

  private holdsSixtieths(column: number): boolean {
    return this.holds(column, (cell) => Math.abs((coordinateOf(cell)?.value ?? NaN) - 30) <= 30);
  }

  private placeOf(x: Heading, y: Heading): PlaceColumns {
    const place = { x: this.partsOf(x, 'x'), y: this.partsOf(y, 'y') };
    const named = { x: this.sideOf(x, 'x'), y: this.sideOf(y, 'y') };
    // A column of S and N with another heading may be yes and no, unless the longitude has its E or W too.
    const [besideX, besideY] = (['x', 'y'] as const).map((axis) =>
      [Math.max(...Object.values(place[axis])) + 1, place[axis].degrees - 1].find((column) =>
        this.holdsSides(column, axis),
      ),
    );
    const hasBoth = (named.x ?? besideX) !== undefined && (named.y ?? besideY) !== undefined;
    const sides = {
      x: named.x ?? (hasBoth ? besideX : undefined),
      y: named.y ?? (hasBoth ? besideY : undefined),
    };
    for (const axis of ['x', 'y'] as const) if (sides[axis] !== undefined) place[axis].side = sides[axis];
    return place;
  }

  private sideOf(base: Heading, axis: Axis): number | undefined {
    const marked = this.headings.filter(
      (heading) =>
        (heading.axis === axis || heading.part === 'side' || !this.names[heading.column]) &&
        this.holdsSides(heading.column, axis),
    );
    const own = marked.filter(({ end }) => !end || end === base.end);
    return sortedBy(own, ({ column }) => Math.abs(column - base.column - 1))[0]?.column;
  }

  private partsOf(base: Heading, axis: Axis): AxisColumns {
    const columns: AxisColumns = { degrees: base.column };
    const isWhole = (value = NaN): boolean => Number.isInteger(value) && Math.abs(value) <= 180;
    if (!this.holds(base.column, (cell) => isWhole(coordinateOf(cell)?.value))) return columns;
    let last = base.column;
    for (const part of ['minutes', 'seconds'] as const) {
      const named = this.headings.filter(
        (one) => one.axis === axis && one.part === part && one.end === base.end && one.column !== base.column,
      );
      const next = this.headings.at(last + 1);
      const follows =
        next &&
        !next.axis &&
        (next.part === part || (!this.names[next.column] && this.holdsSixtieths(next.column)));
      const column = (
        named.find(({ rest }) => rest === base.rest) ??
        named.at(0) ??
        (follows ? next : undefined)
      )?.column;
      if (column === undefined) break;
      columns[part] = last = column;
    }
    return columns;
  }
}
