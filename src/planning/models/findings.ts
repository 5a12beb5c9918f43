import type { Finding } from '../plan/plan.js';

export function siteFinding(code: string, message: string, siteIds: string[]): Finding {
  return { code, message, siteIds, parameter: null, currentValue: null, suggestedValue: null };
}

export function limitFinding(
  code: string,
  message: string,
  parameter: string,
  [currentValue, suggestedValue]: [number, number | null],
  siteIds: string[] = [],
): Finding {
  return { code, message, siteIds, parameter, currentValue, suggestedValue };
}

/** Suggested limits are rounded to the safe side, so that the printed value works. */
export function roundedUpTo(value: number, step: number): number {
  return Number((Math.ceil(value / step - 1e-9) * step).toPrecision(12));
}

/** Rounds down to four significant digits. */
export function roundedDown(value: number): number {
  return value > 0 ? -roundedUpTo(-value, 10 ** (Math.floor(Math.log10(value)) - 3)) : 0;
}
