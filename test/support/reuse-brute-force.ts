// Every set of stations with every choice of servers, from the model's rules and with no code of the solvers.
import { range } from '../../src/planning/collections.js';
import { Random } from '../../src/planning/search/random.js';
import { cheapestFiber, product, subsetsOf, sum, withRole } from './brute-force.js';
import { heard, PLAIN_RADIO, site } from './scenarios.js';
import { someState, tinyFiberCase } from './tiny-cases.js';

/** On PLAIN_RADIO, with random signal between each pair. In PON_WCN a port holds only some of the traffic. */
export function tinyReuseCase(seed, model) {
  const random = new Random(seed + 2000);
  const sectors = random.pick([1, 1, 2]);
  const file = tinyFiberCase(
    seed,
    model === 'PON_WCN' && seed % 2 === 0,
    model === 'WCN' && sectors === 1 ? 5 : 3,
  );
  const stations = withRole(file, 'STATION').map((station) => ({ ...station, ...someState(random) }));
  const anywhere = () => [random.between(0, 2000), random.between(0, 2000)];
  const points = [
    ...range(sectors === 1 ? 4 : 3).map((index) =>
      site(`demand${index}`, 'DEMAND', ...anywhere(), { demandMbps: random.between(4, 15) }),
    ),
    ...range(4).map((index) => site(`point${index}`, 'TEST_POINT', ...anywhere())),
  ];
  const wcn = {
    spectrum: 'REUSED',
    cooperation: random.next() < 0.6,
    maxServers: random.pick([2, 2, 3]),
    maxLoad: random.pick([0.8, 1]),
    servedRatio: random.pick([1, 1, 0.7]),
    coverageRatio: random.pick([0, 0.75]),
    coverageSnrDb: 10,
    stationCost: random.pick([500, 5000]),
    sectorCost: random.pick([0, 300]),
  };
  return {
    ...file,
    model,
    sites: [...file.sites.filter(({ roles }) => !roles.includes('STATION')), ...stations, ...points],
    links: stations.flatMap((station) =>
      points.map((point) => heard(station.id, point.id, 10 ** random.between(-0.5, 2.5))),
    ),
    parameters: {
      pon: { ...file.parameters.pon, portCapacityMbps: random.pick([22, 30, 1000]) },
      radio: { ...PLAIN_RADIO, antenna: { sectors, beamwidthDeg: 120 } },
      wcn,
    },
  };
}

function snrOf({ links, parameters }, { station, sector }, point) {
  const { sectors, beamwidthDeg } = parameters.radio.antenna;
  const turn = Math.atan2(point.x - station.x, point.y - station.y) - (2 * Math.PI * sector) / sectors;
  const offDeg = (Math.acos(Math.cos(turn)) * 180) / Math.PI;
  const patternDb = sectors === 1 ? 0 : Math.min(30, 12 * (offDeg / beamwidthDeg) ** 2);
  const { pathLossDb } = links.find(({ from, to }) => from === station.id && to === point.id);
  return 10 ** ((100 - pathLossDb - patternDb) / 10);
}

/** `snr` is by demand and then cell, and `servers` has each demand's cells. */
function loadsFit({ wcn, radio }, demands, snr, servers) {
  let loads = snr[0].map(() => 0);
  for (let change = 1; change > 1e-12;) {
    const next = loads.map(() => 0);
    servers.forEach((own, demand) => {
      let [signal, disturbance] = [0, 1];
      snr[demand].forEach((one, cell) =>
        own.includes(cell) ? (signal += one) : (disturbance += loads[cell] * one),
      );
      for (const cell of own)
        next[cell] += demands[demand].demandMbps / (radio.bandwidthMHz * Math.log2(1 + signal / disturbance));
    });
    if (next.some((load) => load > wcn.maxLoad)) return false;
    change = sum(next) - sum(loads);
    loads = next;
  }
  return true;
}

/** Each valid choice of servers, as the stations that serve each demand. */
function* validServices(file, open) {
  const { wcn, radio } = file.parameters;
  const cells = open.flatMap((station) =>
    range(radio.antenna.sectors).map((sector) => ({ station, sector })),
  );
  const isCovered = (point) => {
    const pilots = cells.map((cell) => snrOf(file, cell, point));
    return (wcn.cooperation ? sum(pilots) : Math.max(...pilots)) >= 10 ** (wcn.coverageSnrDb / 10);
  };
  const [demands, points] = [withRole(file, 'DEMAND'), withRole(file, 'TEST_POINT')];
  if (points.filter(isCovered).length < wcn.coverageRatio * points.length) return;
  const snr = demands.map((demand) => cells.map((cell) => snrOf(file, cell, demand)));
  const sets = subsetsOf(range(cells.length)).filter(
    ({ length }) => length <= (wcn.cooperation ? wcn.maxServers : 1),
  );
  const askedMbps = sum(demands.map(({ demandMbps }) => demandMbps));
  for (const servers of product(demands.map(() => sets))) {
    const servedMbps = sum(
      demands.map(({ demandMbps }, demand) => (servers[demand].length > 0 ? demandMbps : 0)),
    );
    if (servedMbps >= wcn.servedRatio * askedMbps - 1e-9 && loadsFit(file.parameters, demands, snr, servers))
      yield servers.map((own) => own.map((cell) => cells[cell].station));
  }
}

function fiberCost(file, open) {
  const [services, demands] = [[...validServices(file, open)], withRole(file, 'DEMAND')];
  const mbpsOn = (stations, service) =>
    sum(
      demands.map(({ demandMbps }, demand) =>
        service[demand].some((one) => stations.includes(one)) ? demandMbps : 0,
      ),
    );
  const known = new Map();
  const carries = (ports) => {
    const key = ports.map((stations) => stations.map(({ id }) => id).join()).join(' ');
    const fits = (service) =>
      ports.every((stations) => mbpsOn(stations, service) <= file.parameters.pon.portCapacityMbps);
    if (!known.has(key)) known.set(key, services.some(fits));
    return known.get(key);
  };
  return services.length > 0 ? cheapestFiber(file, open, carries) : Infinity;
}

/** Infinity if there is no plan with at least `leastCount` stations. */
export function cheapestWithReuse(file, leastCount = 0) {
  const { wcn, radio } = file.parameters;
  const candidates = withRole(file, 'STATION');
  const priceOf = ({ state, cost }) =>
    state === 'EXISTING' ? 0 : wcn.stationCost + wcn.sectorCost * radio.antenna.sectors + cost;
  let best = Infinity;
  for (const open of subsetsOf(candidates)) {
    const cost = sum(open.map(priceOf));
    if (
      cost >= best ||
      open.length < leastCount ||
      candidates.some((one) => one.state && !open.includes(one))
    )
      continue;
    if (file.model === 'PON_WCN') best = Math.min(best, cost + fiberCost(file, open));
    else if (!validServices(file, open).next().done) best = cost;
  }
  return best;
}
