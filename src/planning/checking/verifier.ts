import { z } from 'zod';
import { groupBy } from '../collections.js';
import type { Violation } from '../plan/check-report.js';

/** Stated figures may have been rounded by the tool that wrote them: by this share, or by this much. */
const ROUNDING_SHARE = 1e-6;
const ROUNDING_AMOUNT = 1e-4;

/** A figure that a plan may report. It is verified if present. */
export const reported = z.number().nullish();

/** An entry of a plan, with whatever fields it states. */
export type Claims = Readonly<Record<string, unknown>>;

/** True values by field. Null, or a number that is not finite, says that there is none. Undefined is not known. */
export type Figures = Readonly<Record<string, number | string | boolean | null | undefined>>;

/** An entry that a derived list must have. */
export interface DueEntry<Entry> {
  /** For messages, such as `sector 0 of "mast"`. It also pairs the entry with the one that the plan states. */
  name: string;
  figures: Figures;
  featureId?: string;
  /** Verifies what `figures` cannot hold. */
  verifyRest?(entry: Entry): void;
}

export function agrees(claim: number, actual: number): boolean {
  return (
    Number.isFinite(actual) && Math.abs(claim - actual) <= ROUNDING_SHARE * Math.abs(actual) + ROUNDING_AMOUNT
  );
}

export const isMisreport = ({ code }: Violation): boolean => code === 'MISREPORTED';

/** JSON writes null for a number that is not finite. */
function asWritten(value: unknown): unknown {
  return typeof value === 'number' && !Number.isFinite(value) ? null : value;
}

/** Collects violations, and holds what a plan states against what is true. What it does not state always passes. */
export class Verifier {
  readonly violations: Violation[] = [];

  fail(code: string, message: string, featureId?: string): void {
    this.violations.push({ code, message, ...(featureId !== undefined && { featureId }) });
  }

  misreport(message: string, featureId?: string): void {
    this.fail('MISREPORTED', message, featureId);
  }

  verify(what: string, claim: number | null | undefined, actual: number, featureId?: string): void {
    if (claim === undefined || claim === null || agrees(claim, actual)) return;
    this.misreport(`${what} is given as ${claim}, but comes to ${actual}.`, featureId);
  }

  /** Unlike in `verify`, null is a claim: that there is no such thing. */
  verifyFields(name: string, claims: Claims | null | undefined, figures: Figures, featureId?: string): void {
    for (const field in figures) {
      const claim = asWritten(claims?.[field]);
      const actual = asWritten(figures[field]);
      if (claim === undefined || actual === undefined || claim === actual) continue;
      if (typeof claim === 'number' && typeof actual === 'number' && agrees(claim, actual)) continue;
      this.misreport(
        `The ${field} of ${name} is given as ${JSON.stringify(claim)}, but comes to ${JSON.stringify(actual)}.`,
        featureId,
      );
    }
  }

  /** A list that is stated has each due entry and no other. Entries of one name are paired in their order. */
  verifyList<Entry extends Claims>(
    list: string,
    entries: readonly Entry[] | undefined,
    nameOf: (entry: Entry) => string,
    due: readonly DueEntry<Entry>[],
  ): void {
    if (!entries) return;
    const unpaired = groupBy(entries, nameOf);
    for (const one of due) {
      const entry = unpaired.get(one.name)?.shift();
      if (!entry) {
        this.misreport(`${list} lacks ${one.name}.`, one.featureId);
        continue;
      }
      this.verifyFields(one.name, entry, one.figures, one.featureId);
      one.verifyRest?.(entry);
    }
    for (const [name, extra] of unpaired) {
      if (extra.length > 0) this.misreport(`${list} has an entry too many: ${name}.`);
    }
  }
}
