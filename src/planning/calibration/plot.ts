import { maxOf, minOf, range } from '../collections.js';

const [SIDE, LEFT, TOP, GAP, BOTTOM] = [250, 44, 26, 22, 40];
const MOST_DOTS = 1200;
const TICK_DB = 20;

export interface PlottedPoint {
  measuredDb: number;
  beforeDb: number;
  afterDb: number;
}

/** Two scatter plots on the same scale. They hold numbers only, so nothing needs escaping. */
export function calibrationPlot(
  points: readonly PlottedPoint[],
  rmsDb: [before: number, after: number],
): string {
  const shown = points.filter((_, index) => index % Math.ceil(points.length / MOST_DOTS) === 0);
  const values = shown.flatMap(({ measuredDb, beforeDb, afterDb }) => [measuredDb, beforeDb, afterDb]);
  const least = TICK_DB * Math.floor(minOf(values, Number) / TICK_DB);
  const ticks = Math.max(1, Math.ceil((maxOf(values, Number) - least) / TICK_DB));
  const scaled = (lossDb: number): number =>
    Number(((SIDE * (lossDb - least)) / (ticks * TICK_DB)).toFixed(1));
  const panel = (title: string, key: 'beforeDb' | 'afterDb', colour: string, index: number): string => {
    const grid = range(ticks + 1).map((tick) => {
      const lossDb = least + tick * TICK_DB;
      const at = scaled(lossDb);
      const side = index === 0 ? `<text x="-5" y="${SIDE - at + 4}" text-anchor="end">${lossDb}</text>` : '';
      return `<path d="M${at} 0V${SIDE}M0 ${at}H${SIDE}" stroke="#e3e7eb"/><text x="${at}" y="${SIDE + 14}">${lossDb}</text>${side}`;
    });
    const dots = shown.map(
      (point) => `M${scaled(point[key])} ${(SIDE - scaled(point.measuredDb)).toFixed(1)}h0`,
    );
    return (
      `<g transform="translate(${LEFT + index * (SIDE + GAP)} ${TOP})">${grid.join('')}` +
      `<path d="${dots.join('')}" stroke="${colour}" stroke-opacity="0.55" stroke-width="3" stroke-linecap="round"/>` +
      `<path d="M0 ${SIDE}L${SIDE} 0" stroke="#1d2733"/>` +
      `<text x="${SIDE / 2}" y="-9" font-weight="bold">${title}: ${rmsDb[index].toFixed(1)} dB error</text>` +
      `<text x="${SIDE / 2}" y="${SIDE + 32}">Predicted loss, dB</text></g>`
    );
  };
  const [width, height] = [LEFT + 2 * (SIDE + GAP), TOP + SIDE + BOTTOM];
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="13" text-anchor="middle">` +
    `<rect width="${width}" height="${height}" fill="#fff"/>` +
    `<text transform="translate(12 ${TOP + SIDE / 2}) rotate(-90)">Measured loss, dB</text>` +
    `${panel('Before', 'beforeDb', '#d55e00', 0)}${panel('After', 'afterDb', '#0072b2', 1)}</svg>\n`
  );
}
