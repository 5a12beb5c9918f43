import type { Audit } from '../../../checking/audit.js';
import { getOrAdd } from '../../../collections.js';
import { groundOf, type Ground } from '../../../geometry/ground.js';
import type { DuctLeg } from '../../../plan/pon-plan.js';
import type { Site } from '../../../scenario/features.js';
import type { Scenario } from '../../../scenario/scenario.js';
import { DuctSurvey, vertexKey, type Place, type SurveyedDuct } from './duct-survey.js';

const SAME_PLACE = 1e-6;

// A solve checks many plans of one scenario, and surveying a city takes seconds.
const surveys = new WeakMap<Scenario, DuctSurvey>();

function keyOf({ line, at }: Place): string | null {
  const vertex = Math.round(at);
  return Math.abs(at - vertex) < 1e-9 ? vertexKey(line.duct.coordinates[vertex]) : null;
}

function isSamePlace(one: Place, other: Place): boolean {
  if (one.line === other.line && Math.abs(one.at - other.at) < SAME_PLACE) return true;
  return keyOf(one) !== null && keyOf(one) === keyOf(other);
}

/** The places that a leg passes after its start. */
function placesAfterStart(line: SurveyedDuct, { from, to }: DuctLeg): Place[] {
  const step = to > from ? 1 : -1;
  const places: Place[] = [];
  for (let at = step > 0 ? Math.floor(from) + 1 : Math.ceil(from) - 1; (to - at) * step > 0; at += step) {
    places.push({ line, at });
  }
  return [...places, { line, at: to }];
}

/** Measures each link, and then prices the ground that all of them use. */
export class RouteChecker {
  private readonly ground: Ground;
  private readonly survey: DuctSurvey | undefined;
  private readonly spans = new Map<SurveyedDuct, [low: number, high: number, isBuilt: boolean][]>();
  private readonly builtDrops = new Set<Site>();
  private readonly dropsM = new Map<Site, number>();

  constructor(private readonly audit: Audit) {
    const { scenario } = audit;
    this.ground = groundOf(scenario.crs);
    if (scenario.ducts.length === 0) return;
    this.survey = surveys.get(scenario) ?? new DuctSurvey(scenario, this.ground);
    surveys.set(scenario, this.survey);
  }

  lengthM(parent: Site, child: Site, route: readonly DuctLeg[], isBuilt: boolean): number {
    if (this.survey && parent !== child) {
      if (isBuilt) this.builtDrops.add(parent).add(child);
      return this.followDucts(this.survey, parent, child, route, isBuilt);
    }
    if (route.length > 0) this.broken(child, 'follows ducts where there are none to follow');
    if (this.audit.scenario.parameters.pon.straightLine === 'MANHATTAN') {
      return this.ground.manhattanM([parent.x, parent.y], [child.x, child.y]);
    }
    return this.ground.distanceM(
      this.ground.position([parent.x, parent.y]),
      this.ground.position([child.x, child.y]),
    );
  }

  /** Pays each stretch once and checks how many links it carries. Returns the cost. */
  payCivilWorks(): number {
    const { audit, survey } = this;
    const { pon } = audit.scenario.parameters;
    const costBefore = audit.totalCost;
    for (const [site, dropM] of this.dropsM)
      if (!this.builtDrops.has(site)) audit.pay('DROPS', dropM * pon.trenchCostPerM);
    for (const [line, spans] of this.spans) {
      const { duct } = line;
      const pricePerM =
        duct.costPerM ??
        (duct.existing ? pon.existingDuctCostPerM : pon.trenchCostPerM * (duct.trenchFactor ?? 1));
      const cuts = [...new Set(spans.flatMap(([low, high]) => [low, high]))].sort(
        (one, other) => one - other,
      );
      let mostLinks = 0;
      for (let index = 1; survey && index < cuts.length; index++) {
        const [from, to] = [cuts[index - 1], cuts[index]];
        const links = spans.filter(([low, high]) => low <= from && to <= high);
        if (to - from > SAME_PLACE) mostLinks = Math.max(mostLinks, links.length);
        if (links.length === 0 || links.some(([, , isBuilt]) => isBuilt)) continue;
        const lengthM = survey.chainageM({ line, at: to }) - survey.chainageM({ line, at: from });
        audit.pay(duct.existing ? 'EXISTING_DUCT' : 'NEW_TRENCH', lengthM * pricePerM);
      }
      audit.atMost(
        'MAX_FIBERS',
        `The number of links in "${duct.id}"`,
        mostLinks,
        duct.maxFibers ?? Infinity,
        duct.id,
      );
    }
    return audit.totalCost - costBefore;
  }

  private followDucts(
    survey: DuctSurvey,
    parent: Site,
    child: Site,
    route: readonly DuctLeg[],
    isBuilt: boolean,
  ): number {
    const [start, end] = [survey.join(parent), survey.join(child)];
    if (!start || !end) return this.broken(child, 'has no duct to join');
    this.dropsM.set(parent, start.dropM).set(child, end.dropM);
    let lengthM = start.dropM + end.dropM;
    const visited: Place[] = [start];
    for (const leg of route) {
      const line = survey.byId.get(leg.ductId);
      if (!line) return this.broken(child, `uses the unknown duct "${leg.ductId}"`);
      const [low, high] = [Math.min(leg.from, leg.to), Math.max(leg.from, leg.to)];
      if (low < 0 || high > line.positions.length - 1)
        return this.broken(child, `runs off the duct "${leg.ductId}"`);
      if (!isSamePlace(visited[visited.length - 1], { line, at: leg.from })) {
        return this.broken(child, `has a gap before the duct "${leg.ductId}"`);
      }
      visited.push(...placesAfterStart(line, leg));
      getOrAdd(this.spans, line, () => []).push([low, high, isBuilt]);
      lengthM += survey.chainageM({ line, at: high }) - survey.chainageM({ line, at: low });
    }
    if (!isSamePlace(visited[visited.length - 1], end)) return this.broken(child, 'does not end at its site');
    if (this.doublesBack(route, visited)) {
      this.audit.fail('ROUTE_DOUBLES_BACK', `The link to "${child.id}" doubles back or loops.`, child.id);
    }
    return lengthM;
  }

  private doublesBack(route: readonly DuctLeg[], visited: readonly Place[]): boolean {
    const vertices = visited.map(keyOf).filter((key, index, keys) => key !== null && key !== keys[index - 1]);
    if (new Set(vertices).size < vertices.length) return true;
    const spansByDuct = new Map<string, [number, number][]>();
    return route.some(({ ductId, from, to }) => {
      const [low, high] = [Math.min(from, to), Math.max(from, to)];
      const earlier = getOrAdd(spansByDuct, ductId, () => []);
      const overlaps = earlier.some((span) => Math.min(high, span[1]) - Math.max(low, span[0]) > SAME_PLACE);
      earlier.push([low, high]);
      return overlaps;
    });
  }

  private broken(child: Site, reason: string): number {
    this.audit.fail('BROKEN_ROUTE', `The link to "${child.id}" ${reason}.`, child.id);
    return 0;
  }
}
