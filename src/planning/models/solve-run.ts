import { sortedBy } from '../collections.js';
import type { MilpEngine } from '../milp/engine.js';
import { billTotal, costBreakdown, mergedBill } from '../plan/bill.js';
import {
  PLAN_FORMAT,
  type BillItem,
  type Finding,
  type Headroom,
  type Overrides,
  type Plan,
  type PlanParts,
  type PlanStatus,
  type PlanWarning,
  type SolveSettings,
} from '../plan/plan.js';
import type { SolveHooks } from '../plan/progress.js';
import type { Instance } from '../instance.js';
import { trafficOf } from '../plan/radio-plan.js';
import { Deadline } from '../search/deadline.js';
import { Random } from '../search/random.js';
import { SOFTWARE_VERSION } from '../version.js';
import { figure } from '../wording.js';
import type { GrowthLimit, PlanningModel } from './model.js';

/** OPTIMAL means proven within this share of the objective. */
export const OPTIMALITY_GAP = 1e-4;

// Time kept back from the limit for building and checking the last plan.
const RESERVE_SHARE = 0.03;

function isWithinGap(cost: number, bound: number): boolean {
  return bound >= cost - (Number.isFinite(cost) ? OPTIMALITY_GAP * Math.abs(cost) : 0);
}

/** A solver's answer, before it has been checked. */
export interface Candidate {
  parts: PlanParts;
  bill: BillItem[];
  warnings: PlanWarning[];
  /** For a model that maximises. Otherwise it is the bill's total. */
  objective?: number;
  /** From a solver that has tried more traffic on this equipment. Otherwise the model reads them off the parts. */
  growthLimits?: GrowthLimit[];
}

export interface RunSetup {
  scenario: Instance;
  settings: SolveSettings;
  overrides: Overrides;
  engine: MilpEngine;
  hooks: SolveHooks;
  startedMs: number;
  isMaximising: boolean;
  model: Pick<PlanningModel, 'check' | 'growthLimits'>;
}

/** One solve: its tools, and the best checked plan and bound so far. No plan gets past it unchecked. */
export class SolveRun {
  readonly engine: MilpEngine;
  readonly deadline: Deadline;
  readonly random: Random;
  readonly settings: SolveSettings;
  readonly hooks: SolveHooks;
  /** Cost of the best checked plan; Infinity without one. An objective to maximise is kept here as its negative. */
  cost = Infinity;
  /** No plan costs less. Infinity proves that there is no plan. */
  bound: number;
  private readonly sign: number;
  private best: Candidate | null = null;
  private findings: Finding[] = [];
  private readonly warnings: PlanWarning[] = [];
  private phase = '';

  constructor(private readonly setup: RunSetup) {
    const { settings, hooks } = setup;
    this.sign = setup.isMaximising ? -1 : 1;
    this.bound = this.noBound;
    this.settings = settings;
    this.hooks = hooks;
    this.engine = setup.engine;
    this.random = new Random(settings.seed);
    this.deadline = Deadline.after(
      settings.timeLimitSeconds * (1 - RESERVE_SHARE) - this.seconds,
      () => hooks.isCancelled?.() ?? false,
    );
  }

  /** True once the best plan is proven optimal, or no plan can exist. */
  get isSettled(): boolean {
    return isWithinGap(this.cost, this.bound);
  }

  private get noBound(): number {
    return this.sign > 0 ? 0 : -Infinity;
  }

  private get seconds(): number {
    return (performance.now() - this.setup.startedMs) / 1000;
  }

  enter(phase: string): void {
    this.phase = phase;
    this.report();
  }

  /** Keeps the candidate if it is the best so far and passes the checker. With `winsTies`, as good is enough. */
  offer(candidate: Candidate, winsTies = false): void {
    const merged = { ...candidate, bill: mergedBill(candidate.bill) };
    const cost = this.costOf(merged);
    if (!(cost + (winsTies ? -1 : 1) * (1e-12 * Math.abs(cost) + 1e-300) < this.cost)) return;
    const { violations } = this.setup.model.check(this.setup.scenario, this.planOf(merged));
    if (violations.length > 0) {
      const message = `The checker threw out one of the solver's plans. Please report this: ${violations[0].message}`;
      this.warn({ code: 'PLAN_REJECTED', message });
      return;
    }
    this.best = merged;
    this.cost = cost;
    this.hooks.onPlan?.(this.result());
    this.report();
  }

  raiseBound(bound: number): void {
    if (!(bound > this.bound)) return;
    this.bound = bound;
    this.report();
  }

  /** For a model that maximises: no plan reaches more. */
  capObjective(most: number): void {
    this.raiseBound(-most);
  }

  /** Says why there is no plan. */
  explain(findings: readonly Finding[]): void {
    this.findings = [...this.findings, ...findings];
  }

  warn(warning: PlanWarning): void {
    if (!this.warnings.some(({ code }) => code === warning.code)) this.warnings.push(warning);
  }

  result(): Plan {
    // A bound above a checked plan is a fault in a solver. It must not pass for a proof.
    if (this.bound > this.cost + OPTIMALITY_GAP * Math.abs(this.cost) + 1e-6) {
      const message = `The bound ${this.bound} is above a checked plan, so it was dropped. Please report this.`;
      this.warn({ code: 'BOUND_REJECTED', message });
      this.bound = this.noBound;
    }
    return this.planOf(this.best);
  }

  private report(): void {
    this.hooks.onProgress?.({
      phase: this.phase,
      seconds: this.seconds,
      objective: this.published(this.cost),
      bound: this.published(Math.min(this.bound, this.cost)),
    });
  }

  private headroomOf({ parts, growthLimits }: Candidate): Headroom | null {
    const { scenario, model } = this.setup;
    const first = sortedBy(growthLimits ?? model.growthLimits(scenario, parts), ({ factor }) => factor).at(0);
    if (!first || !Number.isFinite(first.factor)) return null;
    const growthRatio = scenario.parameters.growthRatio * Math.max(1, first.factor);
    return {
      growthRatio,
      limit: first.limit,
      message: `At a growthRatio of ${figure(growthRatio)}, ${first.event}.`,
    };
  }

  private costOf({ objective, bill }: Candidate): number {
    return this.sign * (objective ?? billTotal(bill));
  }

  private published(cost: number): number | null {
    return Number.isFinite(cost) ? this.sign * cost || 0 : null;
  }

  private planOf(candidate: Candidate | null): Plan {
    const { scenario, settings, overrides } = this.setup;
    const cost = candidate ? this.costOf(candidate) : Infinity;
    const bound = Math.min(this.bound, cost);
    const isProven = isWithinGap(cost, bound);
    const statuses: PlanStatus[] = candidate ? ['OPTIMAL', 'FEASIBLE'] : ['INFEASIBLE', 'UNKNOWN'];
    const gap = cost === bound ? 0 : (cost - bound) / Math.abs(cost);
    return {
      format: PLAN_FORMAT,
      scenarioName: scenario.name,
      model: scenario.model,
      crs: scenario.crs,
      status: statuses[isProven ? 0 : 1],
      objective: this.published(cost),
      bound: this.published(bound),
      gap: Number.isFinite(gap) && candidate ? gap : null,
      seconds: Number(this.seconds.toFixed(3)),
      stopReason: this.deadline.interruption ?? (isProven ? 'PROOF' : 'NO_GAIN'),
      settings,
      overrides,
      softwareVersion: SOFTWARE_VERSION,
      warnings: [...this.warnings, ...(candidate?.warnings ?? [])],
      findings: candidate ? [] : this.findings,
      headroom: candidate && this.headroomOf(candidate),
      ...(candidate?.parts.radio && { traffic: trafficOf(candidate.parts.radio) }),
      costBreakdown: costBreakdown(candidate?.bill ?? []),
      billOfMaterials: candidate?.bill ?? [],
      ...candidate?.parts,
    };
  }
}
