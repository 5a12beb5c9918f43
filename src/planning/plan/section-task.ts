import type { Scenario } from '../scenario/scenario.js';
import type { EngineName, Finding } from './plan.js';

/** One section of a city, as plain data that can be sent to another thread. */
export interface SectionTask {
  /** Holds the section's own sites. For JOINT, it also has the ducts, splitter sites and OLTs around them. */
  scenario: Scenario;
  name: string | null;
  kind: 'RADIO' | 'JOINT';
  /** How hard to search. */
  rounds: number;
  /** Ids of the stations of a set to start from. For JOINT it is feasible. */
  start: string[];
  engine: EngineName;
  seed: number;
  seconds: number;
  /** The task is ended here, by `Date.now()`, even with no first set. */
  overdueAtMs: number;
}

export interface SectionOutcome {
  /** Null if no feasible set was found. */
  layout: { stationIds: string[]; services: { stationId: string; demandId: string; share: number }[] } | null;
  /** On the cost of the section's stations. Infinity if no set is feasible. */
  bound: number;
  leastCount: number;
  findings: Finding[];
  wasCutShort: boolean;
}

export type SectionSolver = (task: SectionTask, isCancelled?: () => boolean) => Promise<SectionOutcome>;
