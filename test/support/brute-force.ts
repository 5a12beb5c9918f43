// Exhaustive answers to tiny cases, written from the model's rules and sharing no code with the solvers.

export const withRole = (file, role) =>
  file.sites.filter(({ roles, state }) => roles.includes(role) && state !== 'FORBIDDEN');
export const sum = (values) => values.reduce((total, value) => total + value, 0);

export function* product([first, ...rest]) {
  if (!first) return yield [];
  for (const tail of product(rest)) for (const head of first) yield [head, ...tail];
}

export const subsetsOf = (items) =>
  [...product(items.map((item) => [[], [item]]))].map((parts) => parts.flat());

/** Every route that visits no vertex twice. Ducts have two vertices, and sites stand on them. */
function routesBetween({ ducts }, from, to) {
  if (!ducts) return [{ lengthM: Math.abs(from.x - to.x) + Math.abs(from.y - to.y), ducts: [] }];
  const walk = (at, seen) => {
    if (at === `${to.x},${to.y}`) return [[]];
    return ducts.flatMap((duct) => {
      const ends = duct.coordinates.map(String);
      const next = ends[1 - ends.indexOf(at)];
      return ends.includes(at) && !seen.includes(next)
        ? walk(next, [...seen, next]).map((rest) => [duct, ...rest])
        : [];
    });
  };
  const start = `${from.x},${from.y}`;
  return walk(start, [start]).map((route) => ({
    lengthM: sum(route.map(({ lengthM }) => lengthM)),
    ducts: route,
  }));
}

function treeCost(pon, nodes, parents, types, routes, carries) {
  const chainOf = (index) => (index < 0 ? [] : [index, ...chainOf(nodes.indexOf(parents[index]))]);
  const paths = nodes.slice(types.length).map((_, station) => {
    const chain = chainOf(types.length + station);
    const lengthM = sum(chain.map((index) => routes[index].lengthM));
    const lossDb =
      pon.fixedLossDb +
      (pon.fiberLossDbPerKm * lengthM) / 1000 +
      sum(chain.slice(1).map((index) => types[index].lossDb));
    return { lengthM, lossDb, port: chain.at(-1) };
  });
  const isValid = paths.every(
    (path) =>
      path.lengthM <= pon.maxReachM &&
      path.lossDb <= pon.lossBudgetDb &&
      paths.filter(({ port }) => port === path.port).length <= pon.maxStationsPerPort &&
      paths.every(
        (other) =>
          (pon.nearFarScope === 'PORT' && other.port !== path.port) ||
          other.lengthM - path.lengthM <= (pon.nearFarM ?? Infinity),
      ),
  );
  const onPort = (port) => nodes.slice(types.length).filter((_, station) => paths[station].port === port);
  if (isValid && !carries([...new Set(paths.map(({ port }) => port))].map(onPort))) return Infinity;
  const used = routes.flatMap(({ ducts }) => ducts);
  if (
    !isValid ||
    used.some((duct) => used.filter((other) => other === duct).length > (duct.maxFibers ?? Infinity))
  )
    return Infinity;
  const dug = routes.flatMap(({ ducts }, index) => (nodes[index].feed ? ducts : []));
  return (
    pon.fiberCostPerM * sum(routes.map(({ lengthM }, index) => (nodes[index].feed ? 0 : lengthM))) +
    pon.attenuatorCost *
      paths.filter(({ lossDb }, station) => lossDb < pon.minLossDb && !nodes[types.length + station].feed)
        .length +
    sum(
      types.map((type, index) =>
        nodes[index].state === 'EXISTING' ? 0 : type.cost + (nodes[index].cost ?? 0),
      ),
    ) +
    sum([...new Set(used)].map((duct) => (dug.includes(duct) ? 0 : duct.lengthM * duct.costPerM)))
  );
}

/** A site in one of its roles. With a station's role too, its state speaks of the station, which pays for the site. */
function hubsOf(file, role, stations) {
  return withRole(file, role).map((site) => {
    const feed = role === 'SPLITTER' ? site.splitterFeed : undefined;
    const isPaid = site.state === 'EXISTING' || stations.some(({ id }) => id === site.id);
    const state = feed ? 'EXISTING' : site.roles.includes('STATION') ? undefined : site.state;
    return { ...site, role, feed, state, cost: isPaid ? 0 : site.cost };
  });
}

const feeds = (hub, { feed }) => !feed || (feed.parentKind === hub.role && feed.parentId === hub.id);

function follows({ ducts }, { feed }) {
  return !feed || String(ducts.map(({ id }) => id)) === String(feed.route.map(({ ductId }) => ductId));
}

/** The cheapest fiber to these stations; Infinity if there is none. `pon` must give every parameter.
 * `carries` says whether the traffic fits, given the stations of each port. */
export function cheapestFiber(file, open = withRole(file, 'STATION'), carries = () => true) {
  const { pon } = file.parameters;
  const [olts, sites] = [hubsOf(file, 'OLT', open), hubsOf(file, 'SPLITTER', open)];
  const stations = open.map((site) => (site.stationFeed ? { ...site, feed: site.stationFeed } : site));
  let best = Infinity;
  for (const splitters of subsetsOf(sites)) {
    if (sites.some((site) => site.state && site.state !== 'CANDIDATE' && !splitters.includes(site))) continue;
    const nodes = [...splitters, ...stations];
    for (const parents of product(
      nodes.map((node) => [...olts, ...splitters].filter((hub) => hub !== node && feeds(hub, node))),
    )) {
      const stageOf = (hub, left) =>
        olts.includes(hub) ? 0 : left < 0 ? Infinity : 1 + stageOf(parents[nodes.indexOf(hub)], left - 1);
      const children = (hub) => parents.filter((parent) => parent === hub).length;
      if (
        splitters.some((hub) => stageOf(hub, 3) > pon.maxStages) ||
        olts.some((olt) => children(olt) > pon.oltPorts)
      )
        continue;
      const oltCost = sum(
        olts.map(
          (olt) =>
            nodes.filter((node, index) => parents[index] === olt && !node.feed).length * pon.oltPortCost +
            (children(olt) > 0 ? (olt.cost ?? 0) : 0),
        ),
      );
      const routeChoices = nodes.map((node, index) =>
        routesBetween(file, parents[index], node).filter((route) => follows(route, node)),
      );
      for (const types of product(
        splitters.map((hub) =>
          pon.splitterTypes.filter(
            ({ ratio }) => ratio >= children(hub) && ratio === (hub.splitterRatio ?? ratio),
          ),
        ),
      )) {
        for (const routes of product(routeChoices))
          best = Math.min(best, oltCost + treeCost(pon, nodes, parents, types, routes, carries));
      }
    }
  }
  return best;
}

function leastOn([low, high], value) {
  for (let step = 0; step < 40; step++) {
    const [left, right] = [low + 0.382 * (high - low), low + 0.618 * (high - low)];
    if (value(left) < value(right)) high = right;
    else low = left;
  }
  return value((low + high) / 2);
}

const snrOf = (file, station, point) =>
  10 **
  ((100 -
    (file.links.find(({ from, to }) => from === station.id && to === point.id)?.pathLossDb ?? Infinity)) /
    10);

/** The least bandwidth in which one station serves these demands with `power`, each with at least `least` of it. */
function aloneMHz(file, station, [first, ...rest], least, power = 1) {
  if (!first) return 0;
  const ownMHz = (share) => first.demandMbps / Math.log2(1 + share * snrOf(file, station, first));
  if (power < least * (1 + rest.length)) return Infinity;
  if (rest.length === 0) return ownMHz(power);
  return leastOn(
    [least, power - least * rest.length],
    (share) => ownMHz(share) + aloneMHz(file, station, rest, least, power - share),
  );
}

/**
 * The least bandwidth for up to two demands with these servers. Stations that serve both give their spare power to
 * the first in order of how much better they suit it, so one number, searched over, describes the best split.
 */
function togetherMHz(file, demands, servers, least) {
  const both = demands.length < 2 ? [] : servers[0].filter((station) => servers[1].includes(station));
  if (both.length > 0 && least > 0.5) return Infinity;
  const suit = (station) => snrOf(file, station, demands[0]) / snrOf(file, station, demands[1]);
  both.sort((one, other) => suit(other) - suit(one));
  const widthMHz = (amount) =>
    sum(
      demands.map((demand, index) => {
        const toFirst = (rank) => least + (1 - 2 * least) * Math.max(0, Math.min(1, amount - rank));
        const shareOf = (rank) => (rank < 0 ? 1 : index === 0 ? toFirst(rank) : 1 - toFirst(rank));
        const snrs = servers[index].map((one) => shareOf(both.indexOf(one)) * snrOf(file, one, demand));
        return demand.demandMbps / Math.log2(1 + sum(snrs));
      }),
    );
  return both.length > 0 ? leastOn([0, both.length], widthMHz) : widthMHz(0);
}

/** Each choice of servers, by demand, that fits the band of PLAIN_RADIO. With cooperation, for up to two demands. */
function fittingServers(file, open, demands) {
  const { wcn, radio, pon } = file.parameters;
  const least = 10 ** ((wcn.minLinkPowerDbm ?? -Infinity) / 10);
  const isFree = least === 0 && pon?.portCapacityMbps === undefined;
  const choices = wcn.cooperation ? (isFree ? [open] : subsetsOf(open)) : open.map((station) => [station]);
  const neededMHz = (servers) =>
    wcn.cooperation
      ? togetherMHz(file, demands, servers, least)
      : sum(
          open.map((one) =>
            aloneMHz(
              file,
              one,
              demands.filter((_, index) => servers[index][0] === one),
              least,
            ),
          ),
        );
  return [...product(demands.map(() => choices))]
    .filter((servers) => neededMHz(servers) <= radio.bandwidthMHz)
    .map((servers) =>
      demands.map(({ demandMbps }, index) => ({ demandMbps, ids: servers[index].map(({ id }) => id) })),
    );
}

/** The sets of demands that hold enough of the traffic. */
export function servedSets(file) {
  const mbpsOf = (demands) => sum(demands.map(({ demandMbps }) => demandMbps));
  const demands = withRole(file, 'DEMAND');
  return subsetsOf(demands).filter(
    (some) => mbpsOf(some) >= (file.parameters.wcn.servedRatio ?? 1) * mbpsOf(demands) - 1e-9,
  );
}

/** The cheapest feasible set of stations, each set with its `extraCost`, which is told whether given ports can carry the traffic. */
export function cheapestStations(file, extraCost = () => 0) {
  const { wcn, pon } = file.parameters;
  const [candidates, points] = [withRole(file, 'STATION'), withRole(file, 'TEST_POINT')];
  const costs = subsetsOf(candidates).map((open) => {
    const covered = points.filter((point) => {
      const pilots = file.links
        .filter(({ from, to }) => to === point.id && open.some(({ id }) => id === from))
        .map(({ pathLossDb }) => 10 ** ((100 - pathLossDb) / 10));
      return (wcn.cooperation ? sum(pilots) : Math.max(...pilots)) >= 10 ** (wcn.coverageSnrDb / 10);
    });
    const hasForced = candidates.every(
      (site) => !['REQUIRED', 'EXISTING'].includes(site.state) || open.includes(site),
    );
    if (!hasForced || covered.length < wcn.coverageRatio * points.length) return Infinity;
    const ways = servedSets(file).flatMap((demands) => fittingServers(file, open, demands));
    if (ways.length === 0) return Infinity;
    const portMbps = (way, port) =>
      sum(way.map(({ demandMbps, ids }) => (port.some(({ id }) => ids.includes(id)) ? demandMbps : 0)));
    const carries = (ports) =>
      ways.some((way) => ports.every((port) => portMbps(way, port) <= (pon?.portCapacityMbps ?? Infinity)));
    return (
      sum(open.map((site) => (site.state === 'EXISTING' ? 0 : wcn.stationCost + (site.cost ?? 0)))) +
      extraCost(open, carries)
    );
  });
  return Math.min(...costs);
}
