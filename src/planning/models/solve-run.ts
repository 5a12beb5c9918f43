import type { MilpEngine } from '../milp/engine.js';
import { billTotal, costBreakdown, mergedBill } from '../plan/bill.js';
import type { CheckReport } from '../plan/check-report.js';
import {
  PLAN_FORMAT,
  type BillItem,
  type Finding,
  type Overrides,
  type Plan,
  type PlanParts,
  type PlanStatus,
  type PlanWarning,
  type SolveSettings,
} from '../plan/plan.js';
import type { SolveHooks } from '../plan/progress.js';
import type { Scenario } from '../scenario/scenario.js';
import { Deadline } from '../search/deadline.js';
import { Random } from '../search/random.js';
import { SOFTWARE_VERSION } from '../version.js';

/** OPTIMAL means proven within this share of the objective. */
export const OPTIMALITY_GAP = 1e-4;

// Time kept back from the limit for building and checking the last plan.
const RESERVE_SHARE = 0.03;

/** A solver's answer, before it has been checked. */
export interface Candidate {
  parts: PlanParts;
  bill: BillItem[];
  warnings: PlanWarning[];
}

export interface RunSetup {
  scenario: Scenario;
  settings: SolveSettings;
  overrides: Overrides;
  engine: MilpEngine;
  hooks: SolveHooks;
  startedMs: number;
  check(plan: Plan): CheckReport;
}

/** One solve: its tools, and the best checked plan and bound so far. No plan gets past it unchecked. */
export class SolveRun {
  readonly engine: MilpEngine;
  readonly deadline: Deadline;
  readonly random: Random;
  readonly settings: SolveSettings;
  readonly hooks: SolveHooks;
  /** Cost of the best checked plan; Infinity without one. */
  cost = Infinity;
  /** No plan costs less. Infinity proves that there is no plan. */
  bound = 0;
  private best: Candidate | null = null;
  private findings: Finding[] = [];
  private readonly warnings: PlanWarning[] = [];
  private phase = '';

  constructor(private readonly setup: RunSetup) {
    const { settings, hooks } = setup;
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
    return this.bound >= this.cost * (1 - OPTIMALITY_GAP);
  }

  private get seconds(): number {
    return (performance.now() - this.setup.startedMs) / 1000;
  }

  enter(phase: string): void {
    this.phase = phase;
    this.report();
  }

  /** Keeps the candidate if it is the cheapest so far and passes the checker. */
  offer(candidate: Candidate): void {
    const bill = mergedBill(candidate.bill);
    const cost = billTotal(bill);
    if (cost >= this.cost * (1 - 1e-12)) return;
    const merged = { ...candidate, bill };
    const { violations } = this.setup.check(this.planOf(merged));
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

  /** Says why there is no plan. */
  explain(findings: readonly Finding[]): void {
    this.findings = [...this.findings, ...findings];
  }

  warn(warning: PlanWarning): void {
    if (!this.warnings.some(({ code }) => code === warning.code)) this.warnings.push(warning);
  }

  result(): Plan {
    // A bound above a checked plan is a fault in a solver. It must not pass for a proof.
    if (this.bound > this.cost * (1 + OPTIMALITY_GAP) + 1e-6) {
      const message = `The bound ${this.bound} is above a checked plan, so it was dropped. Please report this.`;
      this.warn({ code: 'BOUND_REJECTED', message });
      this.bound = 0;
    }
    return this.planOf(this.best);
  }

  private report(): void {
    const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
    this.hooks.onProgress?.({
      phase: this.phase,
      seconds: this.seconds,
      objective: finite(this.cost),
      bound: finite(Math.min(this.bound, this.cost)),
    });
  }

  private planOf(candidate: Candidate | null): Plan {
    const { scenario, settings, overrides } = this.setup;
    const cost = candidate ? billTotal(candidate.bill) : Infinity;
    const bound = Math.min(this.bound, cost);
    const isProven = bound >= cost * (1 - OPTIMALITY_GAP);
    const statuses: PlanStatus[] = candidate ? ['OPTIMAL', 'FEASIBLE'] : ['INFEASIBLE', 'UNKNOWN'];
    const gap = cost > 0 ? (cost - bound) / cost : 0;
    return {
      format: PLAN_FORMAT,
      scenarioName: scenario.name,
      model: scenario.model,
      crs: scenario.crs,
      status: statuses[isProven ? 0 : 1],
      objective: candidate && cost,
      bound: Number.isFinite(bound) ? bound : null,
      gap: candidate && gap,
      seconds: Number(this.seconds.toFixed(3)),
      stopReason: this.deadline.interruption ?? (isProven ? 'PROOF' : 'NO_GAIN'),
      settings,
      overrides,
      softwareVersion: SOFTWARE_VERSION,
      warnings: [...this.warnings, ...(candidate?.warnings ?? [])],
      findings: candidate ? [] : this.findings,
      costBreakdown: costBreakdown(candidate?.bill ?? []),
      billOfMaterials: candidate?.bill ?? [],
      ...candidate?.parts,
    };
  }
}
