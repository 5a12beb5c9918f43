import { minOf, range } from '../../../collections.js';
import type { Instance } from '../../../instance.js';
import { usableSites } from '../../../scenario/roles.js';
import type { Deadline } from '../../../search/deadline.js';
import { counted, megabits } from '../../../wording.js';
import { limitFinding } from '../../findings.js';
import { mostStationsPerPort } from '../../pon/bounds/port-count.js';
import { diagnoseFiber } from '../../pon/fiber-diagnosis.js';
import type { FiberStart } from '../../pon/fiber-solver.js';
import { fiberTools } from '../../pon/solve-pon.js';
import type { Assignment } from '../../reuse/exact/exact-loads.js';
import { finalServers } from '../../reuse/final-plan.js';
import { COOL, HOT, movesFor } from '../../reuse/reuse-placer.js';
import { totalMbps } from '../../reuse/reuse-problem.js';
import { ReuseSearch } from '../../reuse/reuse-search.js';
import { SEARCH_SHARE } from '../../reuse/solve-reuse.js';
import type { SolveRun } from '../../solve-run.js';
import { coverageFiberBound, coverageGroups } from '../bounds/coverage-bound.js';
import { connectorFor } from '../connectors.js';
import type { Wiring } from '../wiring.js';
import { proveDesigns } from './prove-designs.js';
import { costOf, ReuseDesigns, type ReuseDesign } from './reuse-designs.js';
import { ReuseWiring } from './reuse-wiring.js';

/** For each station, in a run with fiber in view. */
const JOINT_MOVES = 2000;
const JOINT_PATIENCE = 2;
const MOST_JOINT_RUNS = 8;
/** No further run is begun that would pass this much of the annealer's work in all: about 90 s. */
const MOST_WORK = 62_000_000;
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
    this.joint = new ReuseWiring(scenario, wiring, stations);
    this.search = new ReuseSearch(scenario, this.joint.radio, run);
    this.designs = new ReuseDesigns(this.joint, fiberTools(wiring.problem, run));
  }

  private get start(): Assignment {
    return this.designs.best?.assignment ?? (this.search.placer.best as Assignment);
  }

  /** The cheapest stations found, and then the cheapest fiber to them. */
  solveSequentially(): void {
    if (!this.findFirstPlan()) return;
    this.placeStations(this.deadline.share(0.75));
    this.step('Improving the fiber', () => this.designs.polish(8, this.deadline));
    this.finish();
  }

  solveBySpanningTree(): void {
    const { search, deadline } = this;
    search.start(deadline);
    search.placer.improve(1, deadline.share(0.6), () => false);
    if (!search.placer.best) return this.publish();
    this.radioFirst = this.designs.newDesign(search.placer.best);
    this.radioFirst.fiber.solveBySpanningTree(deadline);
    this.bound(deadline);
    this.finish();
  }

  solveJointly(): void {
    const { search, designs, deadline, run } = this;
    if (!this.findFirstPlan()) return;
    if (this.joint.radio.demands.length <= MOST_DEMANDS_PLACED_FIRST) {
      this.placeStations(deadline.share(0.3));
      this.step('Improving the fiber', () => designs.polish(8, deadline.share(0.1)));
    }
    const annealing = deadline.share(search.isEnumerable ? 0.5 : 0.88);
    const { annealer } = search.placer;
    for (let round = 0, idle = 0; idle < JOINT_PATIENCE && round < MOST_JOINT_RUNS; round++, idle++) {
      const [costBefore, workBefore] = [designs.cost, annealer.work];
      if (annealing.hasPassed()) break;
      this.step('Choosing stations and fiber together', () =>
        this.anneal(round % 2 === 0 ? HOT : COOL, annealing),
      );
      if (designs.cost < costBefore * (1 - LEAST_GAIN)) idle = -1;
      if (2 * annealer.work - workBefore > MOST_WORK) break;
    }
    this.step('Improving the fiber', () => designs.polish(8, deadline.share(0.7)));
    this.step('Proving the optimum', () => {
      if (search.isEnumerable)
        run.raiseBound(proveDesigns(search, designs, this.leastFiberCost, deadline.share(0.8)));
    });
    this.step('Bounding the cost', () => search.raiseBoundByInterference(deadline));
    this.finish();
  }

  explainIfNoPlan(): void {
    const { run, radioFirst, joint } = this;
    if (this.designs.best) return;
    run.enter('Looking for the cause');
    if (joint.leastPorts > joint.mostPorts && this.wiring.problem.oltCount > 0) this.explainPorts();
    else if (radioFirst) run.explain(diagnoseFiber(this.designs.tools, radioFirst.fiber.task, run.deadline));
    else run.explain([...this.search.findings(), ...this.wiring.exclusions]);
  }

  private explainPorts(): void {
    const { radio, leastPorts, mostPorts } = this.joint;
    const { pon, oltCount } = this.wiring.problem;
    const needed = Math.ceil(leastPorts / oltCount);
    const message =
      `${megabits(totalMbps(radio) - radio.spareMbps)} must be served, and ${counted(mostPorts, 'port')} ` +
      `carry ${megabits(mostPorts * pon.portCapacityMbps)}. oltPorts must be at least ${needed}.`;
    this.run.explain([limitFinding('PORT_CAPACITY', message, 'pon.oltPorts', [pon.oltPorts, needed])]);
  }

  /** False if no stations were found. */
  private findFirstPlan(): boolean {
    const { search, joint, run, deadline } = this;
    if (joint.leastPorts > joint.mostPorts) run.raiseBound(Infinity);
    this.step('Finding first stations', () => search.start(deadline));
    if (!search.placer.best) return false;
    run.enter('Laying fiber');
    this.connectPlacedStations();
    this.publish();
    this.step('Bounding the cost', () => this.bound(deadline.share(0.12)));
    return true;
  }

  private placeStations(deadline: Deadline): void {
    const { search } = this;
    this.step('Placing stations', () => {
      search.placer.improve(1, deadline.share(0.85), (cost) => cost <= search.bound);
      search.prove(deadline.share(0.5));
      this.connectPlacedStations();
    });
  }

  private connectPlacedStations(): void {
    const { best } = this.search.placer;
    if (!best || best === this.connected) return;
    this.connected = best;
    this.radioFirst = this.designs.design(best, this.run.deadline);
  }

  private anneal(temperatures: [number, number], deadline: Deadline): void {
    const { search, designs, joint, run, start } = this;
    const connector = connectorFor(this.wiring.problem, joint.nodeOf, start.open, run.random, deadline);
    const found: { assignment: Assignment; fiberStart: FiberStart }[] = [];
    search.placer.annealer.anneal(
      start,
      {
        moves: movesFor(joint.radio, start, JOINT_MOVES),
        temperatures,
        deadline,
        isStartValid: designs.best !== null,
        remember: () => connector.snapshot() ?? {},
        onPlan: (assignment, _cost, fiberStart) => void found.unshift({ assignment, fiberStart }),
      },
      connector,
    );
    const places = Math.ceil(STATIONS_DESIGNED / (start.open.length + 1));
    for (const [place, { assignment, fiberStart }] of found.entries()) {
      if ((place >= places && designs.best) || this.deadline.hasPassed()) return;
      const design = designs.design(assignment, run.deadline, fiberStart);
      // With no tree, the lightest trenches broke a limit on length, and straighter ones may not.
      if (!design.fiber.best || costOf(design) < 1.01 * designs.cost)
        design.fiber.improve(3, this.deadline, 4);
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
    search.raiseBound(deadline.share(0.6));
    const { leastCount } = search.bounds;
    if (leastCount > joint.mostPorts * mostStationsPerPort(problem)) return run.raiseBound(Infinity);
    const forced = nodeOf.filter((_, station) => radio.isForced[station]);
    // A plan with more stations than this costs more than the one in hand, so the bound may leave it out.
    const cheapest = minOf(range(nodeOf.length), (one) =>
      radio.isForced[one] ? Infinity : radio.stationCost[one],
    );
    const mostCount = Math.min(
      nodeOf.length,
      forced.length + (Math.floor(designs.cost / cheapest) || nodeOf.length),
    );
    const groups = radio.arePilotsWhole ? [coverageGroups(radio, nodeOf, mostCount)] : [];
    const effort = { knownFiberCost: designs.best?.fiber.cost ?? 0, tries: 5 };
    const fiberBound = coverageFiberBound(
      problem,
      { stations: nodeOf, forced, leastCount },
      groups,
      effort,
      deadline,
    );
    this.leastFiberCost = Math.min(Math.max(0, designs.cost - search.bound), fiberBound);
  }
}
