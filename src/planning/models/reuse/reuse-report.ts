import { groupBy, keyOf, maxOf, range, sortedBy, sumOf } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { PlanWarning } from '../../plan/plan.js';
import type {
  CellId,
  HeadroomWitness,
  Interferer,
  PlannedCell,
  RadioPlan,
  ServedDemand,
  TestedPoint,
} from '../../plan/radio-plan.js';
import { beamwidthDeg } from '../../radio/antenna.js';
import { fromDb, toDb } from '../../radio/link-model.js';
import type { Site } from '../../scenario/features.js';
import { named } from '../../wording.js';
import type { GrowthLimit } from '../model.js';
import type { Candidate } from '../solve-run.js';
import { COVERED } from '../stations/site-choice.js';
import { coverageOf } from '../band/radio-report.js';
import { type RadioLayout } from '../stations/radio-model.js';
import { stationBill } from '../stations/station-costs.js';
import { unservedWarning } from '../band/unserved.js';
import { exactLoads, type Assignment, type ExactLoads } from './exact/exact-loads.js';
import { cellsOf, type ReuseProblem } from './reuse-problem.js';
import { unservedDemands } from './unserved-causes.js';

/** Shares are stated this much above the fixed point, which the iteration only nears from below. */
const SHARE_MARGIN = 1 + 1e-10;

export function reuseLayout(
  scenario: Instance,
  problem: ReuseProblem,
  { open, serving }: Assignment,
): RadioLayout {
  return {
    stations: sortedBy(open, Number).map((station) => problem.stations[station]),
    services: serving.flatMap((own, demand) =>
      [...new Set(own.map((cell) => problem.cells[cell].site))].map((station) => ({
        station,
        demand: scenario.demands[demand],
        share: 0,
      })),
    ),
  };
}

/** By demand. */
function strongestInterferers(
  problem: ReuseProblem,
  { serving }: Assignment,
  { load }: ExactLoads,
): (Interferer | null)[] {
  const strongest = new Float64Array(serving.length);
  const source = new Int32Array(serving.length).fill(-1);
  load.forEach((own, cell) => {
    const gains = own > 0 ? problem.gainsOf(cell) : [];
    for (let demand = 0; demand < gains.length; demand++) {
      if (own * gains[demand] <= strongest[demand] || serving[demand].includes(cell)) continue;
      strongest[demand] = own * gains[demand];
      source[demand] = cell;
    }
  });
  return Array.from(source, (cell, demand) => {
    if (cell < 0 || serving[demand].length === 0) return null;
    const { site, sector } = problem.cells[cell];
    return { stationId: site.id, sector, inrDb: toDb(problem.snrPerGain * strongest[demand]) };
  });
}

function servedDemands(
  scenario: Instance,
  problem: ReuseProblem,
  assignment: Assignment,
  loads: ExactLoads,
): ServedDemand[] {
  const { bandwidthMHz, stationPowerDbm } = scenario.parameters.radio;
  const interferers = strongestInterferers(problem, assignment, loads);
  return scenario.demands.map(({ id }, demand): ServedDemand => {
    const own = sortedBy(assignment.serving[demand], (cell) => -problem.gainsOf(cell)[demand]);
    const isServed = own.length > 0;
    const share = loads.share[demand] * SHARE_MARGIN;
    const sinr = loads.signal[demand] / loads.disturbance[demand];
    return {
      siteId: id,
      demandMbps: problem.demandMbps[demand],
      bandwidthMHz: share * bandwidthMHz,
      servedBy: own.map((cell) => ({
        stationId: problem.cells[cell].site.id,
        sector: problem.cells[cell].sector,
        powerShare: share,
        powerDbm: (problem.cells[cell].site.powerDbm ?? stationPowerDbm) + toDb(share),
      })),
      snrDb: isServed ? toDb(loads.signal[demand]) : null,
      sinrDb: isServed ? toDb(sinr) : null,
      strongestInterferer: interferers[demand],
      spectralEfficiency: scenario.linkModel.efficiency(sinr),
      rateMbps: isServed ? problem.demandMbps[demand] : 0,
      section: null,
      interferenceDb: isServed ? toDb(loads.disturbance[demand]) : 0,
    };
  });
}

function plannedCells(
  problem: ReuseProblem,
  { open, serving }: Assignment,
  { load }: ExactLoads,
): PlannedCell[] {
  const services = serving.flatMap((own, demand) => own.map((cell) => ({ cell, demand })));
  const byCell = groupBy(services, ({ cell }) => cell);
  return sortedBy(open, Number)
    .flatMap((station) => cellsOf(problem, station))
    .map((cell) => {
      const { site, sector, azimuthDeg } = problem.cells[cell];
      const own = byCell.get(cell) ?? [];
      return {
        stationId: site.id,
        sector,
        azimuthDeg,
        beamwidthDeg: beamwidthDeg(problem.cells[cell]),
        load: load[cell],
        trafficMbps: sumOf(own, ({ demand }) => problem.demandMbps[demand]),
        demandCount: own.length,
      };
    });
}

/** Each point with the station that covers it best, if it is covered. */
function testedPoints(
  { testPoints, linkModel, parameters }: Instance,
  stations: readonly Site[],
): [TestedPoint, Site?][] {
  const { radio, wcn } = parameters;
  const snrPerGain = linkModel.snrPerGain(wcn.pilotPowerDbm ?? radio.stationPowerDbm);
  const [total, strongest] = range(2).map(() => new Float64Array(testPoints.length));
  const source: Site[] = [];
  for (const station of stations) {
    for (const gains of linkModel.gains.rows(station, testPoints)) {
      for (let point = 0; point < gains.length; point++) {
        total[point] += gains[point];
        if (gains[point] <= strongest[point]) continue;
        strongest[point] = gains[point];
        source[point] = station;
      }
    }
  }
  return testPoints.map(({ id }, point) => {
    const snr = snrPerGain * (wcn.cooperation ? total : strongest)[point];
    const covered = snr >= COVERED * fromDb(wcn.coverageSnrDb);
    return [{ siteId: id, snrDb: snr > 0 ? toDb(snr) : null, covered }, covered ? source[point] : undefined];
  });
}

function ignoredSettings({ parameters, sites }: Instance): PlanWarning[] {
  const ignored = [
    ...(parameters.wcn.minLinkPowerDbm === null ? [] : ['the least power of a link']),
    ...(sites.some(({ section }) => section !== undefined) ? ["the sites' sections"] : []),
  ];
  const message = `With frequency reuse, power is spread evenly and every cell is heard everywhere, so the plan ignores ${ignored.join(' and ')}.`;
  return ignored.length > 0 ? [{ code: 'IGNORED_WITH_REUSE', message }] : [];
}

/** How far traffic can grow on a plan's equipment, and how it is carried then. */
export interface Growth {
  limits: GrowthLimit[];
  grown: Assignment;
  /** By cell, when the fullest reaches its limit. */
  load: Float64Array;
}

function headroomWitness(
  scenario: Instance,
  problem: ReuseProblem,
  served: Assignment,
  { grown, load }: Growth,
): HeadroomWitness {
  const idOf = (cell: number): CellId => ({
    stationId: problem.cells[cell].site.id,
    sector: problem.cells[cell].sector,
  });
  return {
    demands: problem.demands
      .filter((demand) => keyOf(grown.serving[demand]) !== keyOf(served.serving[demand]))
      .map((demand) => ({ siteId: scenario.demands[demand].id, servedBy: grown.serving[demand].map(idOf) })),
    cells: sortedBy(served.open, Number)
      .flatMap((station) => cellsOf(problem, station))
      .map((cell) => ({ ...idOf(cell), load: load[cell] })),
  };
}

/** The fullest cell of these serving cells reaches its limit at `factor` times the traffic. */
export function cellLimit(problem: ReuseProblem, assignment: Assignment, factor: number): GrowthLimit {
  const { load } = exactLoads(problem, assignment) as ExactLoads;
  const fullest = problem.cells[load.indexOf(maxOf(load, Number))];
  return {
    limit: 'CELL_LOAD',
    factor,
    event: `the cells are full, such as sector ${fullest?.sector} of ${named(fullest ? [fullest.site] : [], fullest?.site.id ?? '')}`,
  };
}

/** The plan's radio part and its bill. `assignment` must be valid. */
export function reuseCandidate(
  scenario: Instance,
  problem: ReuseProblem,
  assignment: Assignment,
  growth: Growth,
): Candidate {
  const loads = exactLoads(problem, assignment) as ExactLoads;
  const { stations, services } = reuseLayout(scenario, problem, assignment);
  const cells = plannedCells(problem, assignment, loads);
  const points = testedPoints(scenario, stations);
  const cellsAt = groupBy(cells, ({ stationId }) => stationId);
  const testPoints = points.map(([point]) => point);
  const part: RadioPlan = {
    sections: [],
    stations: sortedBy(assignment.open, Number).map((station) => {
      const siteId = problem.stations[station].id;
      const own = cellsAt.get(siteId) ?? [];
      const powerShare = sumOf(own, ({ load }) => load) / own.length;
      return { siteId, cost: problem.stationCost[station], section: null, powerShare };
    }),
    cells,
    demands: servedDemands(scenario, problem, assignment, loads),
    unserved: unservedDemands(scenario, problem, assignment, loads),
    atHeadroom: headroomWitness(scenario, problem, assignment, growth),
    testPoints,
    bandwidthUsedMHz:
      scenario.parameters.radio.bandwidthMHz *
      Math.max(
        0,
        maxOf(cells, ({ load }) => load),
      ),
    coverageRatio: coverageOf(testPoints),
  };
  const pairs = [
    ...services.map(({ station, demand }) => [station, demand] as const),
    ...points.flatMap(([, servingCell], point) =>
      servingCell ? [[servingCell, scenario.testPoints[point]] as const] : [],
    ),
  ];
  return {
    parts: { radio: part },
    bill: stations.flatMap((site) => stationBill(scenario, site)),
    warnings: [
      ...unservedWarning(part, scenario.sites),
      ...ignoredSettings(scenario),
      ...scenario.linkModel.validityWarnings(pairs),
    ],
    growthLimits: growth.limits,
  };
}
