import { z } from 'zod';
import { minOf } from '../collections.js';
import { agrees, type Verifier } from './verifier.js';

export const headroomClaimSchema = z.object({
  headroom: z.object({ growthRatio: z.number().optional(), limit: z.string().optional() }).nullish(),
});
type HeadroomClaim = z.output<typeof headroomClaimSchema>['headroom'];

/** The limits that more traffic would reach. The first of them gives the headroom. */
export class GrowthLimits {
  /** False if the factors are only ceilings, as the plan does not say how it would carry more. */
  areExact = true;
  private readonly factors = new Map<string, number>();

  constructor(private readonly growthRatio: number) {}

  /** `factor` is on the plan's own traffic. */
  add(limit: string, factor: number): void {
    this.factors.set(limit, Math.min(factor, this.factors.get(limit) ?? Infinity));
  }

  verify(verifier: Verifier, claim: HeadroomClaim): void {
    if (claim === undefined) return;
    const reach = this.reachAt(minOf(this.factors.values(), Number));
    if (claim === null) {
      if (reach < Infinity)
        verifier.misreport(`The headroom is given as null, but a growth ratio of ${reach} is the most.`);
      return;
    }
    if (reach === Infinity)
      return verifier.misreport('A headroom is given, but traffic does not limit the plan.');
    if (this.areExact) verifier.verifyFields('the headroom', claim, { growthRatio: reach });
    else if (claim.growthRatio !== undefined) this.verifyWithin(verifier, claim.growthRatio, reach);
    const binding = [...this.factors]
      .filter(([, factor]) => !this.areExact || agrees(this.reachAt(factor), reach))
      .map(([limit]) => limit);
    if (claim.limit !== undefined && !binding.includes(claim.limit))
      verifier.misreport(
        `The limit of the headroom is given as ${claim.limit}, but is ${binding.join(' or ')}.`,
      );
  }

  private verifyWithin(verifier: Verifier, claim: number, ceiling: number): void {
    if (agrees(claim, Math.max(this.growthRatio, Math.min(ceiling, claim)))) return;
    verifier.misreport(
      `The growthRatio of the headroom is given as ${claim}, but must lie from ${this.growthRatio} to ${ceiling}.`,
    );
  }

  /** A valid plan carries its own traffic, whatever rounding says. */
  private reachAt(factor: number): number {
    return this.growthRatio * Math.max(1, factor);
  }
}
