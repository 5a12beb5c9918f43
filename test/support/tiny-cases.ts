import { range } from '../../src/planning/collections.js';
import { Random } from '../../src/planning/search/random.js';
import { duct, heard, PLAIN_RADIO, scenario, site } from './scenarios.js';

export const someState = (random) =>
  random.next() < 0.2 ? { state: random.pick(['REQUIRED', 'EXISTING', 'FORBIDDEN']) } : {};

/** Few enough sites and ducts to try every tree, with limits tight enough to bind often. */
export function tinyFiberCase(seed, hasDucts, stationCount = 3) {
  const random = new Random(seed);
  const places = range(hasDucts ? 5 : 12).map((index) => [
    index + 100 * random.below(20),
    100 * random.below(20),
  ]);
  const at = (id, role, more) =>
    site(id, role, ...random.pick(places), { cost: 100 * random.below(8), ...more });
  const sites = [
    ...range(random.next() < 0.25 ? 2 : 1).map((index) => at(`olt${index}`, 'OLT')),
    ...range(2).map((index) => at(`splitter${index}`, 'SPLITTER', someState(random))),
    ...range(stationCount).map((index) => at(`station${index}`, 'STATION')),
  ];
  const pon = {
    fiberCostPerM: random.pick([0, 1, 3]),
    oltPortCost: random.pick([0, 2000, 6000]),
    attenuatorCost: random.pick([0, 0, 700]),
    splitterTypes: [
      { ratio: 2, cost: 400, lossDb: 3.7 },
      { ratio: 4, cost: random.pick([300, 600]), lossDb: 7.3 },
    ],
    oltPorts: random.pick([1, 2, 2, 4]),
    maxStages: random.pick([1, 2, 2]),
    nearFarM: random.pick([null, 300, 900]),
    nearFarScope: random.pick(['PORT', 'NETWORK']),
    lossBudgetDb: random.pick([12.0005, 28]),
    minLossDb: 9.0005,
    fixedLossDb: 4,
    fiberLossDbPerKm: 0.35,
    maxReachM: random.pick([3500, 20000]),
    maxStationsPerPort: random.pick([2, 64, 64]),
  };
  const pairs = [...range(4).map((index) => [index + 1, random.below(index + 1)]), [0, 1 + random.below(4)]];
  const ducts = pairs.map((ends, index) =>
    duct(
      `duct${index}`,
      ends.map((end) => places[end]),
      {
        lengthM: 100 * (1 + random.below(12)),
        costPerM: random.pick([1, 4, 20]),
        ...(random.next() < 0.25 && { maxFibers: 1 + random.below(2) }),
      },
    ),
  );
  return scenario('PON', sites, { pon }, hasDucts ? { ducts } : {});
}

/** Adds two demands and some test points to a case's stations, with random signal between each pair. */
export function withTinyRadio(file, model, seed) {
  const random = new Random(seed + 1000);
  const stations = file.sites
    .filter(({ roles }) => roles.includes('STATION'))
    .map((station) => ({ ...station, ...someState(random) }));
  const points = [
    ...range(2).map((index) => site(`demand${index}`, 'DEMAND', 0, 0, { demandMbps: random.between(6, 22) })),
    ...range(4).map((index) => site(`point${index}`, 'TEST_POINT', 0, 0)),
  ];
  const links = stations.flatMap((station) =>
    points.map((point) => heard(station.id, point.id, 10 ** random.between(-0.3, 1.7))),
  );
  const wcn = {
    cooperation: random.next() < 0.6,
    coverageRatio: random.pick([0, 0.75, 1]),
    coverageSnrDb: 10,
    stationCost: random.pick([500, 5000]),
  };
  const sites = [...file.sites.filter(({ roles }) => !roles.includes('STATION')), ...stations, ...points];
  return { ...file, model, sites, links, parameters: { ...file.parameters, radio: PLAIN_RADIO, wcn } };
}

export const withParameters = (file, group, values) => ({
  ...file,
  parameters: { ...file.parameters, [group]: { ...file.parameters?.[group], ...values } },
});

export const withTraffic = (file, factor) => ({
  ...file,
  sites: file.sites.map((site) =>
    site.demandMbps ? { ...site, demandMbps: factor * site.demandMbps } : site,
  ),
});

export const tinyJointCase = (seed, stationCount = 3) =>
  withTinyRadio(tinyFiberCase(seed, seed % 2 === 0, stationCount), 'PON_WCN', seed);

/** Ports that hold the heaviest demand, but not all. Without cooperation there is a third demand. */
export function withFullPorts(file, seed) {
  const random = new Random(seed + 2000);
  const third = file.parameters.wcn.cooperation
    ? []
    : [site('demand2', 'DEMAND', 0, 0, { demandMbps: random.between(4, 14) })];
  const links = third.flatMap(({ id }) =>
    file.sites
      .filter(({ roles }) => roles.includes('STATION'))
      .map((station) => heard(station.id, id, 10 ** random.between(0.3, 1.7))),
  );
  const light = withTraffic(
    { ...file, sites: [...file.sites, ...third], links: [...file.links, ...links] },
    0.6,
  );
  const rates = light.sites.flatMap(({ demandMbps }) => demandMbps ?? []);
  const portCapacityMbps = random.between(
    Math.max(...rates),
    rates.reduce((one, other) => one + other),
  );
  return withParameters(light, 'pon', { portCapacityMbps, oltPorts: random.pick([2, 2, 3]) });
}

/** The first splitter's site, and in some cases the OLT's, is one with a station. */
export function withSharedSites(file, seed) {
  const hubs = { station0: 'splitter0', ...(seed % 3 === 0 && { station1: 'olt0' }) };
  const sites = file.sites
    .filter(({ id }) => !Object.values(hubs).includes(id))
    .map((one) => {
      const hub = file.sites.find(({ id }) => id === hubs[one.id]);
      return hub ? { ...one, roles: [...hub.roles, 'STATION'] } : one;
    });
  return { ...file, sites };
}
