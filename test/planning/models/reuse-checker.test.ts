import { expect, test } from '@jest/globals';
import { checkPlan } from '../../../src/planning/check.js';
import { heard, PLAIN_RADIO, scenario, site } from '../../support/scenarios.js';

/**
 * Three cells at half load. "home" hears its own at 21, and the others at 8 and 4, so its SINR is 21 / (1 + 4 + 2) = 3
 * and 10 Mbit/s take 5 MHz. Without the weaker interferer, 4.21 MHz would do.
 */
function example() {
  const wcn = { spectrum: 'REUSED', stationCost: 1000, sectorCost: 50 };
  const pairs = Object.entries({ home: 'a', shop: 'b', farm: 'c' });
  const file = scenario(
    'WCN',
    [
      ...['a', 'b', 'c', 'spare'].map((id) => site(id, 'STATION', 0, 0)),
      ...pairs.map(([id]) => site(id, 'DEMAND', 0, 10, { demandMbps: 10 })),
    ],
    { radio: PLAIN_RADIO, wcn },
    {
      links: [
        heard('a', 'home', 21),
        heard('b', 'home', 8),
        heard('c', 'home', 4),
        heard('b', 'shop', 3),
        heard('c', 'farm', 3),
        heard('spare', 'home', 1000),
      ],
    },
  );
  const radio = {
    stations: pairs.map(([, siteId]) => ({ siteId })),
    demands: pairs.map(([siteId, stationId]) => ({
      siteId,
      bandwidthMHz: 5,
      servedBy: [{ stationId, sector: 0 }],
    })),
  };
  return { file, wcn, radio, home: radio.demands[0], plan: { radio } };
}

const codesOf = ({ file, plan }) => checkPlan(file, plan).violations.map(({ code }) => code);

test('a plan worked out by hand passes, and pays for its sectors', () => {
  const { file, plan } = example();
  expect(checkPlan(file, plan)).toMatchObject({ violations: [], objective: 3150 });
});

test('a plan that ignores one interferer is rejected', () => {
  const one = example();
  one.home.bandwidthMHz = 10 / Math.log2(1 + 21 / (1 + 4));
  expect(checkPlan(one.file, one.plan).violations).toMatchObject([
    { code: 'DEMAND_NOT_MET', featureId: 'home' },
  ]);
  one.file.links.splice(2, 1);
  expect(codesOf(one)).toEqual([]);
});

test('an idle cell does not interfere', () => {
  const one = example();
  one.radio.stations.push({ siteId: 'spare' });
  expect(codesOf(one)).toEqual([]);
});

test('a second server adds its signal, stops interfering, and takes the same share', () => {
  const one = example();
  one.home.servedBy.push({ stationId: 'b', sector: 0 });
  one.home.bandwidthMHz = 10 / Math.log2(1 + 29 / 3);
  expect(codesOf(one)).toEqual([]);
  one.wcn.maxLoad = 0.79;
  expect(checkPlan(one.file, one.plan).violations).toMatchObject([{ code: 'CELL_LOAD', featureId: 'b' }]);
});

test.each(['REUSED', 'SHARED'])('with %s, whole demands may be left out down to servedRatio', (spectrum) => {
  const one = example();
  Object.assign(one.wcn, { spectrum, servedRatio: 2 / 3 });
  Object.assign(one.home, { servedBy: [], bandwidthMHz: 0 });
  for (const { servedBy } of one.radio.demands.slice(1))
    servedBy[0].powerShare = spectrum === 'SHARED' ? 1 : 0.5;
  expect(codesOf(one)).toEqual([]);
  one.wcn.servedRatio = 0.67;
  expect(codesOf(one)).toEqual(['SERVED_RATIO']);
});

const second = { stationId: 'b', sector: 0 };

test.each([
  ['DEMAND_NOT_MET', ({ radio }) => (radio.demands[1].bandwidthMHz = 5.01)],
  ['DEMAND_NOT_MET', ({ radio }) => radio.demands.pop()],
  ['CELL_LOAD', ({ home }) => (home.bandwidthMHz = 8.001)],
  ['UNKNOWN_SECTOR', ({ home }) => (home.servedBy[0].sector = 1)],
  ['STATION_NOT_BUILT', ({ home }) => (home.servedBy[0].stationId = 'spare')],
  ['REPEATED_SITE', ({ home }) => home.servedBy.push(home.servedBy[0])],
  ['COOPERATION_OFF', ({ home, wcn }) => home.servedBy.push(second) && (wcn.cooperation = false)],
  ['MAX_SERVERS', ({ home, wcn }) => home.servedBy.push(second) && (wcn.maxServers = 1)],
  ['COVERAGE', ({ file }) => file.sites.push(site('dark', 'TEST_POINT', 0, 0))],
  ['MISREPORTED', ({ home }) => (home.sinrDb = 6)],
  ['MISREPORTED', ({ radio }) => (radio.cells = [{ stationId: 'a', sector: 0, load: 0.4 }])],
  ['MISREPORTED', ({ radio }) => (radio.unserved = [{ siteId: 'home' }])],
  ['MISREPORTED', ({ plan }) => (plan.traffic = { askedMbps: 30, servedMbps: 31 })],
])('%s is found (case %#)', (code, spoil) => {
  const one = example();
  spoil(one);
  expect(codesOf(one)).toContain(code);
});
