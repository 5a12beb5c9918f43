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
  return (
    pon.fiberCostPerM * sum(routes.map(({ lengthM }) => lengthM)) +
    pon.attenuatorCost * paths.filter(({ lossDb }) => lossDb < pon.minLossDb).length +
    sum(
      types.map((type, index) =>
        nodes[index].state === 'EXISTING' ? 0 : type.cost + (nodes[index].cost ?? 0),
      ),
    ) +
    sum([...new Set(used)].map(({ lengthM, costPerM }) => lengthM * costPerM))
  );
}

/** The cheapest fiber to these stations; Infinity if there is none. `pon` must give every parameter.
 * `carries` says whether the traffic fits, given the stations of each port. */
export function cheapestFiber(file, stations = withRole(file, 'STATION'), carries = () => true) {
  const { pon } = file.parameters;
  const [olts, sites] = [withRole(file, 'OLT'), withRole(file, 'SPLITTER')];
  let best = Infinity;
  for (const splitters of subsetsOf(sites)) {
    if (sites.some((site) => site.state && site.state !== 'CANDIDATE' && !splitters.includes(site))) continue;
    const nodes = [...splitters, ...stations];
    for (const parents of product(
      nodes.map((node) => [...olts, ...splitters].filter((hub) => hub !== node)),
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
        olts.map((olt) => children(olt) * pon.oltPortCost + (children(olt) > 0 ? (olt.cost ?? 0) : 0)),
      );
      const routeChoices = nodes.map((node, index) => routesBetween(file, parents[index], node));
      for (const types of product(
        splitters.map((hub) => pon.splitterTypes.filter(({ ratio }) => ratio >= children(hub))),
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

/**
 * The least bandwidth for up to two demands, on the radio PLAIN_RADIO. Stations give their power to the first
 * demand in order of how much better they suit it, so one number, searched over, describes the best split.
 */
function leastBandwidthMHz(file, open, demands = withRole(file, 'DEMAND')) {
  const snr = (station, point) =>
    10 **
    ((100 -
      (file.links.find(({ from, to }) => from === station.id && to === point.id)?.pathLossDb ?? Infinity)) /
      10);
  if (demands.length < 2) {
    const snrs = demands.map((demand) => open.map((station) => snr(station, demand)));
    const best = (own) => (file.parameters.wcn.cooperation ? sum(own) : Math.max(0, ...own));
    return sum(demands.map(({ demandMbps }, index) => demandMbps / Math.log2(1 + best(snrs[index]))));
  }
  const widthMHz = (snrs) =>
    sum(demands.map(({ demandMbps }, index) => demandMbps / Math.log2(1 + snrs[index])));
  if (!file.parameters.wcn.cooperation) {
    return Math.min(
      ...[...product([open, open])].map(([one, other]) => {
        const [first, second] = [snr(one, demands[0]), snr(other, demands[1])];
        return one === other
          ? leastOn([0, 1], (share) => widthMHz([share * first, (1 - share) * second]))
          : widthMHz([first, second]);
      }),
    );
  }
  const ranked = open
    .map((station) => demands.map((demand) => snr(station, demand)))
    .sort(([a, b], [c, d]) => c / d - a / b);
  const given = (amount, index) => Math.max(0, Math.min(1, amount - index));
  return leastOn([0, open.length], (amount) =>
    widthMHz([
      sum(ranked.map(([first], index) => first * given(amount, index))),
      sum(ranked.map(([, second], index) => second * (1 - given(amount, index)))),
    ]),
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

/** The cheapest feasible set of stations, each set with its `extraCost`. */
export function cheapestStations(file, extraCost = () => 0) {
  const { wcn, radio } = file.parameters;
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
    if (
      !hasForced ||
      covered.length < wcn.coverageRatio * points.length ||
      !servedSets(file).some((demands) => leastBandwidthMHz(file, open, demands) <= radio.bandwidthMHz)
    )
      return Infinity;
    return (
      sum(open.map((site) => (site.state === 'EXISTING' ? 0 : wcn.stationCost + (site.cost ?? 0)))) +
      extraCost(open)
    );
  });
  return Math.min(...costs);
}
