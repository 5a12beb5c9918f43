import { z } from 'zod';
import { throwIfAny } from '../input-error.js';
import type { CheckReport, Violation } from '../plan/check-report.js';
import { COST_CATEGORIES, type CostCategory } from '../plan/plan.js';
import type { Site, SiteRole } from '../scenario/features.js';
import type { Instance } from '../instance.js';
import { schemaProblems } from '../schema-problems.js';
import { figure } from '../wording.js';

/** Room for rounding, as a share of the limit. */
const TOLERANCE = 1e-7;
/** Reported figures may have been rounded by the tool that wrote them. */
const REPORTING_TOLERANCE = 1e-6;

/** A figure that a plan may report. It is verified if present. */
export const reported = z.number().nullish();

const totalsSchema = z.object({
  objective: reported,
  costBreakdown: z.array(z.object({ category: z.string(), cost: z.number() })).optional(),
  billOfMaterials: z.array(z.object({ cost: z.number() })).optional(),
});

const relaysSchema = z.object({ relays: z.array(z.object({ siteId: z.string() })) });

export function exceeds(value: number, limit: number): boolean {
  return !(value <= limit + TOLERANCE * Math.max(Math.abs(limit), 1e-3));
}

export function readPlan<Schema extends z.ZodType>(schema: Schema, plan: unknown): z.output<Schema> {
  const result = schema.safeParse(plan);
  if (!result.success) throwIfAny(schemaProblems(schema, plan, ['plan']));
  return result.data as z.output<Schema>;
}

/** What a checker has found so far: violations, and costs by category. */
export class Audit {
  readonly violations: Violation[] = [];
  private readonly costs = new Map<string, number>();
  private readonly sitesById: Map<string, Site>;
  private readonly paidSites = new Set<Site>();

  constructor(readonly scenario: Instance) {
    this.sitesById = new Map(scenario.sites.map((site) => [site.id, site]));
  }

  get totalCost(): number {
    return [...this.costs.values()].reduce((sum, cost) => sum + cost, 0);
  }

  fail(code: string, message: string, featureId?: string): void {
    this.violations.push({ code, message, ...(featureId !== undefined && { featureId }) });
  }

  sitesOf(role: SiteRole): Site[] {
    return this.scenario.sites.filter((site) => site.roles.includes(role));
  }

  /** The entries that name a distinct site of this role, by site. The others are violations. */
  bySite<Entry extends { siteId: string }>(entries: readonly Entry[], role: SiteRole): Map<Site, Entry> {
    const found = new Map<Site, Entry>();
    for (const entry of entries) {
      const site = this.site(entry.siteId, role);
      if (!site) continue;
      if (found.has(site)) this.fail('REPEATED_SITE', `"${site.id}" is listed twice as ${role}.`, site.id);
      else found.set(site, entry);
    }
    return found;
  }

  site(id: string, role: SiteRole): Site | undefined {
    const site = this.sitesById.get(id);
    if (site?.roles.includes(role)) return site;
    this.fail('UNKNOWN_SITE', `The scenario has no ${role} site "${id}".`, id);
    return undefined;
  }

  /** Holds what was built in one role against the states of that role's sites. */
  checkStates(candidates: readonly Site[], isBuilt: (site: Site) => boolean, equipment: string): void {
    for (const site of candidates) {
      if (site.state === 'FORBIDDEN' && isBuilt(site)) {
        this.fail('FORBIDDEN_SITE', `"${site.id}" is FORBIDDEN but has ${equipment}.`, site.id);
      } else if ((site.state === 'REQUIRED' || site.state === 'EXISTING') && !isBuilt(site)) {
        this.fail('REQUIRED_SITE', `"${site.id}" is ${site.state} but lacks ${equipment}.`, site.id);
      }
    }
  }

  /** Checks and pays the plan's relays. `governed` are the sites whose state speaks of a relay. */
  relays(plan: unknown, relayCost: number, governed = this.sitesOf('RELAY')): Set<Site> {
    const built = new Set(this.bySite(readPlan(relaysSchema, plan).relays, 'RELAY').keys());
    this.checkStates(governed, (site) => built.has(site), 'a relay');
    for (const site of built) {
      if (site.state !== 'EXISTING') this.pay('RELAYS', relayCost);
      this.paySite(site);
    }
    return built;
  }

  /** The relay with this id, if the plan builds it. */
  builtRelay(id: string, built: ReadonlySet<Site>, user: Site): Site | undefined {
    const relay = this.site(id, 'RELAY');
    if (!relay || built.has(relay)) return relay;
    this.fail('RELAY_NOT_BUILT', `"${user.id}" uses the relay "${id}", which is not built.`, user.id);
    return undefined;
  }

  needsRate(site: Site, rateMbps: number, neededMbps: number): void {
    if (!exceeds(neededMbps, rateMbps)) return;
    this.fail(
      'DEMAND_NOT_MET',
      `"${site.id}" gets ${figure(rateMbps)} Mbit/s and needs ${figure(neededMbps)}.`,
      site.id,
    );
  }

  pay(category: CostCategory, cost: number): void {
    this.costs.set(category, (this.costs.get(category) ?? 0) + cost);
  }

  /** Pays a site's own cost the first time that something is built on it. */
  paySite(site: Site): void {
    if (!this.paidSites.has(site) && site.state !== 'EXISTING') this.pay('SITES', site.cost ?? 0);
    this.waiveSite(site);
  }

  waiveSite(site: Site): void {
    this.paidSites.add(site);
  }

  atMost(code: string, what: string, value: number, limit: number, featureId?: string): void {
    if (exceeds(value, limit)) {
      this.fail(code, `${what} is ${figure(value)}, above the limit of ${figure(limit)}.`, featureId);
    }
  }

  verify(what: string, claim: number | null | undefined, actual: number, featureId?: string): void {
    if (claim === undefined || claim === null) return;
    if (Math.abs(claim - actual) <= REPORTING_TOLERANCE * Math.abs(actual) + 1e-4) return;
    this.fail('MISREPORTED', `${what} is given as ${claim}, but comes to ${actual}.`, featureId);
  }

  /** Verifies the plan's totals. The objective is the cost, unless the model has another. */
  conclude(plan: unknown, objective = this.totalCost): CheckReport {
    const totals = readPlan(totalsSchema, plan);
    this.verify('The objective', totals.objective, objective);
    if (totals.costBreakdown) {
      const claims = new Map(totals.costBreakdown.map(({ category, cost }) => [category, cost]));
      for (const category of new Set([...claims.keys(), ...this.costs.keys()])) {
        this.verify(`The cost of ${category}`, claims.get(category) ?? 0, this.costs.get(category) ?? 0);
      }
    }
    const billed = totals.billOfMaterials?.reduce((sum, { cost }) => sum + cost, 0);
    this.verify('The total of the bill of materials', billed, this.totalCost);
    const costBreakdown = COST_CATEGORIES.map((category) => ({
      category,
      cost: this.costs.get(category) ?? 0,
    })).filter(({ cost }) => cost > 0);
    return { objective, costBreakdown, violations: this.violations };
  }
}
