import type { Instance } from '../../../instance.js';
import { usableSites } from '../../../scenario/roles.js';
import type { Deadline } from '../../../search/deadline.js';
import { linksOfPlan } from '../../pon/built-links.js';
import { mostStationsPerPort } from '../../pon/bounds/port-count.js';
import { diagnoseFiber } from '../../pon/fiber-diagnosis.js';
import { fiberTools } from '../../pon/solve-pon.js';
import { isValid, type Assignment } from '../../reuse/exact/exact-loads.js';
import { finalServers } from '../../reuse/final-plan.js';
import { movesFor } from '../../reuse/reuse-placer.js';
import { reuseSearch } from '../../reuse/search/load-term.js';
import { Network } from '../../reuse/search/network.js';
import { anneal } from '../../stations/annealer.js';
import { assignmentOfPlan } from '../../reuse/earlier-plan.js';
import { ReuseSearch } from '../../reuse/reuse-search.js';
import { SEARCH_SHARE } from '../../wcn/solve-reused-wcn.js';
import type { SolveRun } from '../../solve-run.js';
import { fiberFloor } from '../bounds/fiber-floor.js';
import { startReuseProof } from './reuse-proof.js';
import { connectorFor } from '../connectors.js';
import type { Wiring } from '../wiring.js';
import { proveDesigns } from './prove-designs.js';
import { costOf, ReuseDesigns, type ReuseDesign } from './reuse-designs.js';
import { ReuseWiring } from './reuse-wiring.js';

/** For each station, in a run with fiber in view. */
const JOINT_MOVES = 2000;
const JOINT_PATIENCE = 2;
const MOST_JOINT_RUNS = 8;
const FIBER_PATIENCE = 8;
/** A design within this factor of the best gets this many idle rounds of fiber, and at most this many in all. */
const [PROMISING, DESIGN_PATIENCE, MOST_DESIGN_ROUNDS] = [1.01, 3, 4];
/** Each step's share of the time left. They matter only where the limit is too short for all. */
const SHARES = {
  sequential: 0.75,
  baseline: 0.6,
  placedFirst: 0.3,
  firstPolish: 0.1,
  smallAnnealing: 0.5,
  annealing: 0.88,
  polish: 0.7,
  proof: 0.8,
  firstBound: 0.12,
  stationBound: 0.6,
  placing: 0.85,
  placingProof: 0.5,
};
/** Up to this size, the joint method runs all of the sequential one first, so that it cannot do worse. */
const MOST_DEMANDS_PLACED_FIRST = 200;
/** A run that gains less than this share counts as idle. */
const LEAST_GAIN = 0.002;
/** The fiber's estimate is rough where limits bind, so as many of a run's last plans are designed as hold this many stations. */
const STATIONS_DESIGNED = 60;

/** PON_WCN with frequency reuse. The area is never divided. */
export class ReusedTownSolver {
  private readonly joint: ReuseWiring;
  private readonly search: ReuseSearch;
  private readonly designs: ReuseDesigns;
  private readonly deadline: Deadline;
  private radioFirst: ReuseDesign | null = null;
  private connected: Assignment | null = null;
  private leastFiberCost = 0;

  constructor(
    scenario: Instance,
    private readonly wiring: Wiring,
    private readonly run: SolveRun,
  ) {
    this.deadline = run.deadline.share(SEARCH_SHARE);
    const stations = usableSites(scenario, 'STATION').filter((site) => !wiring.isOutOfReach(site));
    this.joint = new ReuseWiring(scenario, wiring, stations, run.tuning);
    this.search = new ReuseSearch(scenario, this.joint.radio, run);
    this.designs = new ReuseDesigns(this.joint, fiberTools(wiring.problem, run));
  }

  private get start(): Assignment {
    return this.designs.best?.assignment ?? (this.search.placer.best as Assignment);
  }

  /** The cheapest stations found, and then the cheapest fiber to them. */
  solveSequentially(): void {
    if (!this.findFirstPlan()) return;
    this.placeStations(this.deadline.share(SHARES.sequential));
    this.step('Improving the fiber', () => this.designs.polish(FIBER_PATIENCE, this.deadline));
    this.finish();
  }

  solveBySpanningTree(): void {
    const { search, deadline } = this;
    search.start(deadline);
    search.placer.improve(1, deadline.share(SHARES.baseline), 0);
    if (!search.placer.best) return this.publish();
    this.radioFirst = this.designs.newDesign(search.placer.best);
    this.radioFirst.fiber.solveBySpanningTree(deadline);
    this.bound(deadline);
    this.finish();
  }

  async solveJointly(): Promise<void> {
    const { search, designs, deadline, run, joint } = this;
    const starts = this.takeStartPlans();
    if (!this.findFirstPlan()) return;
    if (starts.length === 0 && joint.radio.demands.length <= MOST_DEMANDS_PLACED_FIRST) {
      this.placeStations(deadline.share(SHARES.placedFirst));
      this.step('Improving the fiber', () =>
        designs.polish(FIBER_PATIENCE, deadline.share(SHARES.firstPolish)),
      );
    }
    const proof = search.isEnumerable
      ? null
      : startReuseProof(run, joint, search.bounds.leastCount, designs.best?.assignment, deadline);
    const annealing = deadline.share(search.isEnumerable ? SHARES.smallAnnealing : SHARES.annealing);
    for (const start of starts)
      this.step('Choosing stations and fiber together', () =>
        this.anneal(run.tuning.reuseCool, annealing, start),
      );
    this.annealRounds(search.isEnumerable ? 1 : run.effort, annealing);
    this.step('Improving the fiber', () => designs.polish(FIBER_PATIENCE, deadline.share(SHARES.polish)));
    this.step('Proving the optimum', () => {
      if (search.isEnumerable)
        run.raiseBound(proveDesigns(search, designs, this.leastFiberCost, deadline.share(SHARES.proof)));
    });
    this.step('Bounding the cost', () =>
      search.raiseBoundByInterference(proof?.searchTime(deadline) ?? deadline),
    );
    this.finish();
    await proof?.outcome();
  }

  explainIfNoPlan(): void {
    const { run, radioFirst } = this;
    if (this.designs.best) return;
    run.enter('Looking for the cause');
    if (radioFirst) run.explain(diagnoseFiber(this.designs.tools, radioFirst.fiber.task, run.deadline));
    else run.explain([...this.search.findings(), ...this.wiring.exclusions]);
  }

  /** False if no stations were found. */
  private findFirstPlan(): boolean {
    const { search, run, deadline } = this;
    if (!search.placer.best) this.step('Finding first stations', () => search.start(deadline));
    if (!search.placer.best) return false;
    run.enter('Laying fiber');
    if (!this.designs.best) this.connectPlacedStations();
    this.publish();
    this.step('Bounding the cost', () => this.bound(deadline.share(SHARES.firstBound)));
    return true;
  }

  private placeStations(deadline: Deadline): void {
    const { search } = this;
    this.step('Placing stations', () => {
      search.placer.improve(1, deadline.share(SHARES.placing), search.bound);
      search.prove(deadline.share(SHARES.placingProof));
      this.connectPlacedStations();
    });
  }

  private connectPlacedStations(): void {
    const { best } = this.search.placer;
    if (!best || best === this.connected) return;
    this.connected = best;
    this.radioFirst = this.designs.design(best, this.run.deadline);
  }

  /** Keeps the cheapest start plan that passes the checker as it is. Returns the others, which need mending. */
  private takeStartPlans(): Assignment[] {
    const { joint, designs, run, search } = this;
    return run.startPlans.flatMap(({ radio, pon }) => {
      const assignment = assignmentOfPlan(joint.scenario, joint.radio, radio);
      const links = linksOfPlan(this.wiring.problem, pon);
      if (!links || !isValid(joint.radio, assignment)) return [assignment];
      if (!run.adopts(joint.candidateOf({ served: assignment, grown: assignment }, links)))
        return [assignment];
      designs.adopt(assignment, links);
      search.placer.accept(assignment);
      return [];
    });
  }

  private annealRounds(effort: number, deadline: Deadline): void {
    const { designs } = this;
    const patience = JOINT_PATIENCE * effort;
    for (let round = 0, idle = 0; idle < patience && round < MOST_JOINT_RUNS * effort; round++, idle++) {
      const costBefore = designs.cost;
      if (deadline.hasPassed()) return;
      this.step('Choosing stations and fiber together', () =>
        this.anneal(round % 2 === 0 ? this.run.tuning.reuseHot : this.run.tuning.reuseCool, deadline),
      );
      if (designs.cost < costBefore * (1 - LEAST_GAIN)) idle = -1;
    }
  }

  private anneal(temperatures: [number, number], deadline: Deadline, unproven?: Assignment): void {
    const { designs, joint, run } = this;
    const start = unproven ?? this.start;
    const connector = connectorFor(this.wiring.problem, joint.nodeOf, start.open, run.random, deadline);
    const places = Math.ceil(STATIONS_DESIGNED / (start.open.length + 1));
    const stations = reuseSearch(
      new Network(joint.radio, run.random),
      start,
      designs.best !== null && !unproven,
      deadline,
    );
    const schedule = { moves: movesFor(joint.radio, start, JOINT_MOVES), temperatures, places };
    const finalists = anneal(stations, connector, schedule, run.random, deadline);
    for (const [place, { found: assignment, routes: fiberStart }] of finalists.entries()) {
      if ((place >= places && designs.best) || this.deadline.hasPassed()) return;
      const design = designs.design(assignment, run.deadline, fiberStart);
      // With no tree, the lightest trenches broke a limit on length, and straighter ones may not.
      if (!design.fiber.best || costOf(design) < PROMISING * designs.cost)
        design.fiber.improve(DESIGN_PATIENCE, this.deadline, MOST_DESIGN_ROUNDS);
    }
  }

  private step(phase: string, work: () => void): void {
    if (this.run.isSettled || this.deadline.hasPassed()) return;
    this.run.enter(phase);
    work();
    this.publish();
  }

  private publish(): void {
    const { designs, run } = this;
    const { best } = designs;
    if (best?.fiber.best && designs.cost < run.cost - 1e-6)
      run.offer(
        this.joint.candidateOf({ served: best.assignment, grown: best.assignment }, best.fiber.best.links),
      );
    run.raiseBound(this.search.bound + this.leastFiberCost);
  }

  private finish(): void {
    const { joint, run } = this;
    const { best } = this.designs;
    this.publish();
    if (!best?.fiber.best) return;
    run.enter('Balancing the cells');
    const { links } = best.fiber.best;
    const servers = finalServers(
      joint.radio,
      best.assignment,
      joint.portsOf(links),
      run.random,
      run.deadline,
    );
    run.offer(joint.candidateOf(servers, links), true);
  }

  /** Stations and fiber are bounded apart, and added. */
  private bound(deadline: Deadline): void {
    const { search, joint, designs, run } = this;
    const { problem } = this.wiring;
    const { radio, nodeOf } = joint;
    search.raiseBound(deadline.share(SHARES.stationBound));
    const { leastCount } = search.bounds;
    if (leastCount > joint.mostPorts * mostStationsPerPort(problem)) return run.raiseBound(Infinity);
    const known = { cost: designs.cost, fiberCost: designs.best?.fiber.cost ?? 0 };
    const floor = fiberFloor(
      problem,
      { sites: radio, hasPilots: radio.arePilotsWhole, nodeOf, leastCount },
      known,
      deadline,
    );
    this.leastFiberCost = floor;
  }
}
