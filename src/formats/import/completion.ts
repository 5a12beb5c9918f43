// What a planner's own masts, ducts and customers lack for a first plan.
import { sortedBy, sumOf } from '../../planning/collections.js';
import type { Point } from '../../planning/geometry/crs.js';
import { groundOf, type Position } from '../../planning/geometry/ground.js';
import type { Duct, Site } from '../../planning/scenario/features.js';
import type { WrittenParameters } from '../../planning/scenario/parameters/index.js';
import { sitesWithRole } from '../../planning/scenario/roles.js';
import { counted, figure, listed, megabits } from '../../planning/wording.js';
import { oltCaveat, reuseParameters } from '../osm/estimated-olts.js';
import { estimated } from '../osm/town.js';
import { piecesOf } from '../repair/pieces.js';
import { USUAL_OLT_COST, type Estimates } from './options.js';
import type { ReportBuilder } from './report.js';

/** About what the default band carries over a whole town. Beyond it, only frequency reuse gives a plan. */
const MOST_SHARED_MBPS = 100;

/** A demand that gives its premises alone has the usual take-up. */
export function withSubscribers(
  sites: readonly Site[],
  { takeUp }: Estimates,
  report: ReportBuilder,
): Site[] {
  const ids: string[] = [];
  const completed = sites.map((site) => {
    if (!site.roles.includes('DEMAND') || site.premises === undefined || site.subscribers !== undefined)
      return site;
    ids.push(site.id);
    return { ...site, subscribers: Number((site.premises * takeUp).toPrecision(12)) };
  });
  const message = `Premises but no subscribers are given for ${counted(ids.length, 'demand')}, so ${figure(100 * takeUp)}% of them subscribe. Set that with --estimate takeUp=N, or name a column with --column subscribers=NAME.`;
  if (ids.length > 0) report.add('ESTIMATED', 'ESTIMATED_SUBSCRIBERS', message, ids.slice(0, 50));
  return completed;
}

/** A customer with no rate has that of its subscribers in the busy hour, or of one. */
export function withRates(
  sites: readonly Site[],
  { busyHourMbps }: Estimates,
  report: ReportBuilder,
): Site[] {
  const lacksRate = ({ roles, demandMbps }: Site): boolean =>
    roles.includes('DEMAND') && demandMbps === undefined;
  const ids = sites.filter(lacksRate).map(({ id }) => id);
  const isCounted = sites.some((site) => lacksRate(site) && site.subscribers !== undefined);
  const message = `No rate is given for ${counted(ids.length, 'demand')}, such as ${listed(ids.slice(0, 3))}, so each${isCounted ? ' subscriber' : ''} has ${megabits(busyHourMbps)}. Set that with --estimate busyHourMbps=N, or name a column with --column demandMbps=NAME.`;
  if (ids.length > 0) report.add('ESTIMATED', 'ESTIMATED_RATE', message, ids.slice(0, 50));
  return sites.map((site) => {
    if (!lacksRate(site)) return site;
    const { subscribers = 1, attributes } = site;
    const basis = `demand, as ${subscribers === 1 ? 'one subscriber' : counted(subscribers, 'subscriber')} in the busy hour`;
    return {
      ...site,
      demandMbps: subscribers * busyHourMbps,
      attributes: { ...attributes, estimated: basis },
    };
  });
}

function centralVertex(stations: readonly Site[], ducts: readonly Duct[], crs: string): Point {
  const ground = groundOf(crs);
  const positions = stations.map(({ x, y }) => ground.position([x, y]));
  const centre = [0, 1, 2].map(
    (axis) => sumOf(positions, (position) => position[axis]) / positions.length,
  ) as Position;
  const vertices = piecesOf(ducts)[0].flatMap((line) => ducts[line].coordinates);
  return sortedBy(vertices, (vertex) => ground.distanceM(centre, ground.position(vertex)))[0];
}

/** An OLT for masts and customers that have none: where the estimates put it, or on the ducts. */
export function proposedOlts(
  sites: readonly Site[],
  ducts: readonly Duct[],
  crs: string,
  { oltX, oltY, oltCost }: Estimates,
  report: ReportBuilder,
): Site[] {
  const stations = sitesWithRole({ sites }, 'STATION');
  const hasRole = (...wanted: string[]): boolean =>
    sites.some(({ roles }) => roles.some((role) => wanted.includes(role)));
  if (stations.length === 0 || hasRole('OLT', 'BASE')) return [];
  const given: Point | undefined = oltX === undefined || oltY === undefined ? undefined : [oltX, oltY];
  if (!given && !hasRole('DEMAND', 'TEST_POINT')) return [];
  if (!given && ducts.length === 0) {
    report.add(
      'NOTED',
      'NO_FIBER',
      'There is no OLT and no duct, so a plan places stations alone, and its cost has no fiber in it. Add either, or give --estimate oltX=X --estimate oltY=Y.',
    );
    return [];
  }
  const point = given ?? centralVertex(stations, ducts, crs);
  const basis = given
    ? 'its place, as given in the estimates'
    : 'the point of the ducts nearest the centre of the masts';
  // A place that the user names is most often an office that is there already.
  const cost = oltCost ?? (given ? 0 : USUAL_OLT_COST);
  const ids = new Set(sites.map(({ id }) => id));
  let id = 'olt-1';
  while (ids.has(id)) id += '#2';
  report.add(
    'ESTIMATED',
    'ESTIMATED_OLT',
    `No OLT was given, so one is proposed: ${basis}. Give your own in a file, or with --estimate oltX=X --estimate oltY=Y. ${oltCaveat(cost)}`,
    [id],
    point,
  );
  return [estimated(id, 'OLT', point, basis, cost > 0 ? { cost } : {})];
}

/** For a scenario that rests on estimates, and has more traffic than one band carries. */
export function proposedParameters(
  sites: readonly Site[],
  report: ReportBuilder,
): WrittenParameters | undefined {
  const totalMbps = sumOf(sites, ({ demandMbps = 0 }) => demandMbps);
  if (totalMbps <= MOST_SHARED_MBPS) return undefined;
  const message = `${megabits(totalMbps)} is more than one shared band carries, so the parameters say: frequency reuse, three sectors, 95% of the traffic served, and XGS-PON.`;
  report.add('ESTIMATED', 'ESTIMATED_PARAMETERS', message);
  return reuseParameters(totalMbps, sitesWithRole({ sites }, 'OLT').length);
}
