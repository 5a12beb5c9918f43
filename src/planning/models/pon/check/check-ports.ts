import type { Audit } from '../../../checking/audit.js';
import { Verifier, type Figures } from '../../../checking/verifier.js';
import { groupBy, maxOf, minOf, range, sumOf } from '../../../collections.js';
import type { Site } from '../../../scenario/features.js';
import type { FiberClaims, Path } from './fiber-claims.js';

/** The demands that each built station serves. */
export type DemandsOf = ReadonlyMap<Site, ReadonlySet<Site>>;

interface Port {
  olt: Site;
  /** To its splitters and its stations. */
  paths: Path[];
  stations: Site[];
  figures: Figures;
}

export function spreadM(paths: readonly Path[]): number {
  return paths.length ? maxOf(paths, ({ lengthM }) => lengthM) - minOf(paths, ({ lengthM }) => lengthM) : 0;
}

/** A demand counts once, however many of the stations serve it. */
function carriedMbps(audit: Audit, stations: readonly Site[], demandsOf: DemandsOf): number {
  const demands = new Set(stations.flatMap((station) => [...(demandsOf.get(station) ?? [])]));
  return audit.scenario.parameters.growthRatio * sumOf(demands, (demand) => demand.demandMbps ?? 0);
}

/** `ports` has the stations on each port. */
export function limitGrowthByPorts(audit: Audit, ports: readonly Site[][], demandsOf: DemandsOf): void {
  const { portCapacityMbps } = audit.scenario.parameters.pon;
  for (const stations of ports) {
    const trafficMbps = carriedMbps(audit, stations, demandsOf);
    if (trafficMbps > 0) audit.growthLimits.add('PORT_CAPACITY', portCapacityMbps / trafficMbps);
  }
}

function checkPort(audit: Audit, paths: Path[], toStations: readonly Path[], demandsOf: DemandsOf): Port {
  const { pon } = audit.scenario.parameters;
  const [{ top, olt }] = paths;
  const { id } = top.site;
  const where = `on the port that feeds "${id}"`;
  const stations = toStations.map(({ end }) => end.site);
  const trafficMbps = carriedMbps(audit, stations, demandsOf);
  const nearFarM = spreadM(toStations);
  audit.atMost(
    'PORT_STATIONS',
    `The number of stations ${where}`,
    stations.length,
    pon.maxStationsPerPort,
    id,
  );
  audit.atMost('PORT_CAPACITY', `The traffic ${where}, in Mbit/s,`, trafficMbps, pon.portCapacityMbps, id);
  if (pon.nearFarScope === 'PORT')
    audit.atMost(
      'NEAR_FAR',
      `The spread of path lengths ${where}, in metres,`,
      nearFarM,
      pon.nearFarM ?? Infinity,
      id,
    );
  return { olt, paths, stations, figures: { stationCount: stations.length, trafficMbps, nearFarM } };
}

/** An OLT's ports may be numbered in any order, from 1. Each has the number that its nodes state, or else a free one. */
function numbersOf(ports: readonly Port[], claims: FiberClaims['ports'] = []): Map<Port, number> {
  const free = new Set(range(ports.length, 1));
  const numbers = new Map<Port, number>();
  const take = (port: Port, wanted: readonly (number | undefined)[]): void => {
    const number = wanted.find((one) => one !== undefined && free.has(one));
    if (numbers.has(port) || number === undefined) return;
    numbers.set(port, number);
    free.delete(number);
  };
  const fits = (claim: (typeof claims)[number], { olt, figures }: Port): boolean => {
    const trial = new Verifier();
    trial.verifyFields('', claim, { ...figures, oltId: olt.id });
    return trial.violations.length === 0;
  };
  for (const port of ports)
    take(
      port,
      port.paths.map(({ end }) => end.entry.portNumber),
    );
  for (const port of ports.filter((one) => !numbers.has(one)))
    take(
      port,
      claims.filter((claim) => fits(claim, port)).map(({ number }) => number),
    );
  for (const port of ports) take(port, [...free]);
  return numbers;
}

const portName = ({ oltId, number }: { oltId: string; number: number }): string =>
  `port ${number} of "${oltId}"`;

/** Returns the stations on each port. */
export function checkPorts(
  audit: Audit,
  { toSplitters, toStations }: Record<'toSplitters' | 'toStations', Path[]>,
  demandsOf: DemandsOf,
  claims: FiberClaims['ports'],
): Site[][] {
  const { pon } = audit.scenario.parameters;
  const stationsByTop = groupBy(toStations, ({ top }) => top);
  const ports = [...groupBy([...toSplitters, ...toStations], ({ top }) => top)].map(([top, paths]) =>
    checkPort(audit, paths, stationsByTop.get(top) ?? [], demandsOf),
  );
  if (pon.nearFarScope === 'NETWORK')
    audit.atMost(
      'NEAR_FAR',
      'The spread of path lengths, in metres,',
      spreadM(toStations),
      pon.nearFarM ?? Infinity,
    );
  const numbered = [...groupBy(ports, ({ olt }) => olt).values()].flatMap((own) => [
    ...numbersOf(own, claims),
  ]);
  for (const [{ olt, paths }, portNumber] of numbered) {
    for (const { site, entry } of paths.map(({ end }) => end))
      audit.verifyFields(`"${site.id}"`, entry, { oltId: olt.id, portNumber }, site.id);
  }
  const due = numbered.map(([{ olt, figures }, number]) => ({
    name: portName({ oltId: olt.id, number }),
    figures,
    featureId: olt.id,
  }));
  audit.verifyList('pon.ports', claims, portName, due);
  return ports.map(({ stations }) => stations);
}
