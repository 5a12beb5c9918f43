import { checkPlan } from '../check.js';
import { sortedBy, sumOf } from '../collections.js';
import { InputError } from '../input-error.js';
import type { CostCategory, Plan } from '../plan/plan.js';
import type { SolveHooks } from '../plan/progress.js';
import type { ScenarioFile } from '../scenario/scenario.js';
import type { SolveOptions } from '../settings.js';
import { solveScenario } from '../solve.js';
import { asBuilt } from './as-built.js';
import { Phasing } from './phasing.js';

export interface RolloutRequest {
  /** Years rise, and growth does not fall. */
  phases: { year: number; growthRatio: number }[];
  /** For each year. Costs are discounted to the first phase's year. */
  discountRate: number;
  options: SolveOptions;
}

export interface Schedule<Ref> {
  presentCost: number;
  /** Each plan is the whole network as it stands then. The costs are of what the phase adds. */
  phases: {
    year: number;
    growthRatio: number;
    cost: number;
    presentCost: number;
    costBreakdown: { category: CostCategory; cost: number }[];
    plan: Ref;
  }[];
}

export interface Rollout<Ref> {
  best: Schedule<Ref>;
  /** No nested plans have a lower present cost. */
  bound: number;
  buildAllNow: Schedule<Ref>;
  /** Null if planning each step blind leads to a year that has no plan. */
  stepByStep: Schedule<Ref> | null;
}

class RolloutPlanner {
  private readonly phasing: Phasing;
  private readonly discounts: number[];
  private solveCount = 0;

  constructor(
    private readonly file: ScenarioFile,
    private readonly request: RolloutRequest,
    private readonly hooks: SolveHooks,
  ) {
    const { phases, discountRate, options } = request;
    this.phasing = new Phasing(file, options, hooks.terrainMemo);
    this.discounts = phases.map(({ year }) => (1 + discountRate) ** (phases[0].year - year));
  }

  /**
   * Each year's own best plan is tried as the anchor: it is extended to the last year, and that network is taken
   * apart for the years before. Building all now and planning blind are among the candidates, so neither can win.
   */
  async plan(): Promise<Rollout<Plan> | null> {
    const { phases } = this.request;
    const last = phases.length - 1;
    const anchors: Plan[] = [];
    for (let phase = last; phase >= 0; phase--) {
      anchors[phase] = await this.solve(phase);
      if (this.hooks.isCancelled?.()) return null;
      if (anchors[last].objective === null) throw noPlan(phases[last].year, anchors[last]);
    }
    const blind = [anchors[0]];
    while (blind.length <= last && blind[blind.length - 1].objective !== null)
      blind.push(await this.solve(blind.length, blind[blind.length - 1]));
    const stepByStep =
      blind[blind.length - 1].objective === null ? null : await this.scheduleOf(blind, () => false);
    const others = stepByStep
      ? [stepByStep, await this.scheduleOf(blind, (phase) => phase < last, true)]
      : [];
    const finals = [anchors[last]];
    for (const [phase, anchor] of anchors.slice(0, last).entries()) {
      const final = anchor.objective === null ? anchor : await this.solve(last, anchor);
      if (final.objective === null) continue;
      finals.push(final);
      others.push(
        await this.scheduleOf(
          phases.map((_, index) => (index <= phase ? anchor : final)),
          (index) => index < phase,
        ),
      );
    }
    if (this.hooks.isCancelled?.()) return null;
    const upFront = [];
    for (const final of finals) {
      upFront.push(
        await this.scheduleOf(
          phases.map(() => final),
          () => false,
        ),
      );
      others.push(
        await this.scheduleOf(
          phases.map(() => final),
          (phase) => phase < last,
          true,
        ),
      );
    }
    const cheapest = (all: (Schedule<Plan> | null)[]): Schedule<Plan> =>
      sortedBy(
        all.filter((one) => one !== null),
        ({ presentCost }) => presentCost,
      )[0];
    // By each year, at least that year's own bound has been spent.
    const bound = sumOf(
      phases.keys(),
      (phase) =>
        (this.discounts[phase] - (this.discounts[phase + 1] ?? 0)) *
        Math.max(...anchors.slice(0, phase + 1).map((one) => one.bound ?? 0)),
    );
    return { best: cheapest([...others, ...upFront]), bound, buildAllNow: cheapest(upFront), stepByStep };
  }

  private solve(phase: number, built?: Plan): Promise<Plan> {
    const { phases, options } = this.request;
    const label = `Solve ${++this.solveCount} of up to ${3 * phases.length - 2}, for year ${phases[phase].year}`;
    const onProgress: SolveHooks['onProgress'] = (progress) =>
      this.hooks.onProgress?.({ ...progress, phase: label });
    return solveScenario(
      built ? asBuilt(this.file, built) : this.file,
      { ...options, growthRatio: phases[phase].growthRatio },
      { ...this.hooks, onProgress },
    );
  }

  /** Works backward. A thinned phase is cut from the next one if it has that one's plan, or if `cutsFromNext`. */
  private async scheduleOf(
    plans: readonly Plan[],
    thins: (phase: number) => boolean,
    cutsFromNext = false,
  ): Promise<Schedule<Plan> | null> {
    const { phases } = this.request;
    const stated: Plan[] = [];
    for (let phase = phases.length - 1; phase >= 0; phase--) {
      const source =
        thins(phase) && (cutsFromNext || plans[phase] === plans[phase + 1])
          ? stated[phase + 1]
          : plans[phase];
      const plan = await this.phasing.restate(source, phases[phase].growthRatio, thins(phase));
      if (!plan) return null;
      stated[phase] = plan;
    }
    // The checker holds each phase to all that was built before it, and prices only what is new.
    const reports = stated.map((plan, phase) =>
      phase === 0
        ? checkPlan(this.file, plan)
        : checkPlan(asBuilt(this.file, stated[phase - 1]), {
            overrides: plan.overrides,
            radio: plan.radio,
            pon: { ...plan.pon, trenches: undefined },
          }),
    );
    if (reports.some(({ violations }) => violations.length > 0)) return null;
    const entries = reports.map(({ objective, costBreakdown }, phase) => {
      const cost = objective ?? 0;
      return {
        ...phases[phase],
        cost,
        presentCost: cost * this.discounts[phase],
        costBreakdown,
        plan: stated[phase],
      };
    });
    return { presentCost: sumOf(entries, ({ presentCost }) => presentCost), phases: entries };
  }
}

function noPlan(year: number, { status, findings }: Plan): InputError {
  const message = [
    `Year ${year} has no plan (${status}).`,
    ...findings.map((finding) => finding.message),
  ].join(' ');
  return new InputError({ code: 'NO_PLAN', field: 'phases', message });
}

/** Nested PON_WCN plans of least present cost found. Null if it was cancelled. */
export function planRollout(
  file: ScenarioFile,
  request: RolloutRequest,
  hooks: SolveHooks = {},
): Promise<Rollout<Plan> | null> {
  return new RolloutPlanner(file, request, hooks).plan();
}
