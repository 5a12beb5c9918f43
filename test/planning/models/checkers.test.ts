import { expect, test } from '@jest/globals';
import { checkPlan } from '../../../src/planning/check.js';
import { duct, heard, PLAIN_RADIO, problemsOf, scenario, site } from '../../support/scenarios.js';

const feed = (parentKind, parentId, ...route) => ({
  parentKind,
  parentId,
  route: route.map(([ductId, from, to]) => ({ ductId, from, to })),
});

/** A valid plan written by hand, with decisions only. */
function example() {
  const sites = [
    site('olt', 'OLT', 0, 0),
    site('s', 'SPLITTER', 100, 0, { cost: 50 }),
    site('spare', 'SPLITTER', 0, 0),
    site('a', 'STATION', 300, 0),
    site('b', 'STATION', 200, 10),
    site('c', 'STATION', 0, 0),
    site('d', 'DEMAND', 0, 0, { demandMbps: 27 }),
    site('t', 'TEST_POINT', 0, 0),
  ];
  const file = scenario(
    'PON_WCN',
    sites,
    { radio: PLAIN_RADIO, wcn: {}, pon: {} },
    {
      ducts: [
        duct('main', [
          [0, 0],
          [100, 0],
          [300, 0],
        ]),
        duct('ring', [
          [100, 0],
          [100, -50],
          [90, -50],
          [100, 0],
        ]),
      ],
      links: [heard('a', 'd', 3), heard('b', 'd', 4), heard('a', 't', 2), heard('b', 't', 2)],
    },
  );
  const plan = {
    radio: {
      stations: [{ siteId: 'a' }, { siteId: 'b' }],
      demands: [
        {
          siteId: 'd',
          bandwidthMHz: 9,
          servedBy: [
            { stationId: 'a', powerShare: 1 },
            { stationId: 'b', powerShare: 1 },
          ],
        },
      ],
    },
    pon: {
      splitters: [{ siteId: 's', ratio: 2, feed: feed('OLT', 'olt', ['main', 0, 1]) }],
      stations: [
        { siteId: 'a', feed: feed('SPLITTER', 's', ['main', 1, 2]) },
        { siteId: 'b', feed: feed('SPLITTER', 's', ['main', 1, 1.5]) },
      ],
    },
  };
  return { file, plan, ...file.parameters, siteOf: (id) => sites.find((one) => one.id === id) };
}

test('a valid plan is priced from its decisions', () => {
  const { file, plan } = example();
  const fiberM = 100 + 200 + 110;
  expect(checkPlan(file, plan)).toMatchObject({
    growthRatio: 1,
    violations: [],
    objective: 40_000 + 2000 + 450 + 2 * fiberM + 60 * 310,
  });
});

test.each([
  ['DEMAND_NOT_MET', ({ plan }) => (plan.radio.demands[0].bandwidthMHz = 8.999)],
  ['DEMAND_NOT_MET', ({ plan }) => (plan.radio.demands = [])],
  ['DEMAND_NOT_MET', ({ plan }) => (plan.overrides = { growthRatio: 1.01 })],
  ['BANDWIDTH', ({ plan }) => (plan.radio.demands[0].bandwidthMHz = 10.001)],
  ['STATION_POWER', ({ plan }) => (plan.radio.demands[0].servedBy[0].powerShare = 1.001)],
  ['STATION_NOT_BUILT', ({ plan }) => plan.radio.demands[0].servedBy.push({ stationId: 'c', powerShare: 1 })],
  ['COOPERATION_OFF', ({ wcn }) => (wcn.cooperation = false)],
  ['MIN_LINK_POWER', ({ wcn }) => (wcn.minLinkPowerDbm = 1)],
  ['COVERAGE', ({ wcn }) => (wcn.coverageSnrDb = 6.1)],
  ['FORBIDDEN_SITE', ({ siteOf }) => (siteOf('a').state = 'FORBIDDEN')],
  ['FORBIDDEN_SITE', ({ siteOf }) => (siteOf('olt').state = 'FORBIDDEN')],
  ['REQUIRED_SITE', ({ siteOf }) => (siteOf('c').state = 'EXISTING')],
  ['REQUIRED_SITE', ({ siteOf }) => (siteOf('spare').state = 'REQUIRED')],
  ['UNKNOWN_SITE', ({ plan }) => plan.radio.stations.push({ siteId: 'd' })],
  ['REPEATED_SITE', ({ plan }) => plan.radio.stations.push({ siteId: 'a' })],
  ['NOT_CONNECTED', ({ plan }) => plan.pon.stations.pop()],
  ['NOT_CONNECTED', ({ plan }) => (plan.pon.splitters[0].feed = feed('SPLITTER', 's'))],
  ['SPLITTER_TYPE', ({ plan }) => (plan.pon.splitters[0].ratio = 3)],
  [
    'SPLITTER_RATIO',
    ({ plan }) =>
      plan.pon.splitters.push({ siteId: 'spare', ratio: 2, feed: feed('SPLITTER', 's', ['main', 1, 0]) }),
  ],
  ['BROKEN_ROUTE', ({ plan }) => (plan.pon.stations[0].feed.route[0].from = 1.1)],
  ['BROKEN_ROUTE', ({ plan }) => (plan.pon.stations[1].feed.route[0].to = 1.4)],
  ['BROKEN_ROUTE', ({ plan }) => (plan.pon.stations[0].feed.route = [])],
  [
    'ROUTE_DOUBLES_BACK',
    ({ plan }) => (plan.pon.stations[1].feed = feed('SPLITTER', 's', ['main', 1, 1.8], ['main', 1.8, 1.5])),
  ],
  [
    'ROUTE_DOUBLES_BACK',
    ({ plan }) => (plan.pon.stations[1].feed = feed('SPLITTER', 's', ['ring', 0, 3], ['main', 1, 1.5])),
  ],
  ['MAX_FIBERS', ({ file }) => (file.ducts[0].maxFibers = 1)],
  ['MAX_STAGES', ({ pon }) => (pon.maxStages = 0)],
  ['MAX_REACH', ({ pon }) => (pon.maxReachM = 299)],
  ['LOSS_BUDGET', ({ pon }) => (pon.lossBudgetDb = 7.8)],
  ['NEAR_FAR', ({ pon }) => (pon.nearFarM = 89)],
  ['NEAR_FAR', ({ pon }) => Object.assign(pon, { nearFarM: 89, nearFarScope: 'NETWORK' })],
  ['OLT_PORTS', ({ pon }) => (pon.oltPorts = 0)],
  ['PORT_STATIONS', ({ pon }) => (pon.maxStationsPerPort = 1)],
  ['PORT_CAPACITY', ({ pon }) => (pon.portCapacityMbps = 26)],
  ['MISREPORTED', ({ plan }) => (plan.objective = 60_000)],
  ['MISREPORTED', ({ plan }) => (plan.pon.stations[0].marginDb = 25)],
  ['NO_PLAN', ({ plan }) => (plan.status = 'INFEASIBLE')],
])('%s is found (case %#)', (code, spoil) => {
  const parts = example();
  spoil(parts);
  expect(checkPlan(parts.file, parts.plan).violations.map((violation) => violation.code)).toContain(code);
});

test('something that is not a plan is bad input, with the field named', () => {
  const { file, plan } = example();
  plan.radio.demands[0].bandwidthMHz = 'wide';
  expect(problemsOf(() => checkPlan(file, plan))).toMatchObject([
    { field: 'plan.radio.demands[0].bandwidthMHz' },
  ]);
  expect(problemsOf(() => checkPlan(file, { model: 'WCN' }))).toMatchObject([{ code: 'MODEL_MISMATCH' }]);
});
