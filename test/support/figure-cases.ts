// Small scenarios whose plans have, between them, an entry in every list that a plan can state.
import { range } from '../../src/planning/collections.js';
import { duct, heard, PLAIN_RADIO, scenario, site } from './scenarios.js';

const STREETS = [
  duct(
    'main',
    [
      [0, 0],
      [150, 0],
      [300, 20],
      [600, 0],
    ],
    { existing: true },
  ),
  duct('side', [
    [300, 20],
    [300, 200],
    [350, 400],
  ]),
];

const FIBER_SITES = [
  site('olt', 'OLT', -10, 5, { cost: 700 }),
  site('cabinet', 'SPLITTER', 300, 20, { cost: 300 }),
  site('a', 'STATION', 500, 40, { cost: 900 }),
  site('b', 'STATION', 320, 390),
];

const PON = { oltPortCost: 9000, attenuatorCost: 40, minLossDb: 14, portCapacityMbps: 500 };

export function fiberCase(pon, more = {}) {
  const sites = [...FIBER_SITES, site('c', 'STATION', 100, -30)].map((one, index) =>
    one.roles.includes('STATION') ? { ...one, demandMbps: 10 * index } : one,
  );
  return scenario('PON', sites, { pon: { ...PON, maxStationsPerPort: 2, ...pon } }, more);
}

export const ductCase = () => fiberCase({}, { ducts: STREETS });

/** "a" and "b" each have a demand of their own, and share one. Nothing reaches the demand "deaf" or the point "dark". */
export function radioCase(model, wcn, sectionOf = () => undefined) {
  const sites = [
    ...FIBER_SITES,
    site('home', 'DEMAND', 520, 90, { demandMbps: 9 }),
    site('deaf', 'DEMAND', 0, 900, { demandMbps: 0.5 }),
    site('idle', 'DEMAND', 10, 900, { demandMbps: 0 }),
    site('shop', 'DEMAND', 400, 200, { demandMbps: 4 }),
    site('farm', 'DEMAND', 300, 450, { demandMbps: 8 }),
    site('yard', 'TEST_POINT', 510, 60),
    site('dark', 'TEST_POINT', 20, 900),
    site('field', 'TEST_POINT', 310, 420),
  ].map((one) => ({ ...one, section: sectionOf(one) }));
  const snrs = { home: [40, 0.5], shop: [6, 5], farm: [0.4, 30], yard: [90, 2], field: [3, 80] };
  const links = Object.entries(snrs).flatMap(([id, [a, b]]) => [heard('a', id, a), heard('b', id, b)]);
  const parameters = {
    radio: PLAIN_RADIO,
    wcn: { servedRatio: 0.9, coverageRatio: 0.5, coverageSnrDb: 10, sectorCost: 100, ...wcn },
    pon: PON,
  };
  return scenario(model, sites, parameters, { links, ducts: STREETS });
}

/** Two masts of three sectors over a row of demands, of which more traffic leaves some out. */
export function sectorCase(model, portCapacityMbps) {
  const sites = [
    ...FIBER_SITES.map((one) => (one.roles.includes('STATION') ? { ...one, state: 'REQUIRED' } : one)),
    ...range(8).map((index) =>
      site(`d${index}`, 'DEMAND', 250 + 45 * index, 480 - 70 * index, { demandMbps: 3 + index }),
    ),
    site('yard', 'TEST_POINT', 510, 160),
  ];
  const parameters = {
    radio: { bandwidthMHz: 20, antenna: { sectors: 3 } },
    wcn: { spectrum: 'REUSED', servedRatio: 0.8, sectorCost: 100 },
    pon: { ...PON, portCapacityMbps },
  };
  return scenario(model, sites, parameters, { ducts: STREETS });
}

/** The same masts, aimed at roof terminals. "far" needs the taller mast for its uplink, and "remote" is beyond any. */
export function equipmentCase() {
  const file = sectorCase('PON_WCN', 5000);
  const sites = [
    ...file.sites
      .filter(({ id }) => !/^d[1357]$/.test(id))
      .map((one) => (one.roles.includes('STATION') ? { ...one, heightM: 6 } : one)),
    site('far', 'DEMAND', 950, -220, { demandMbps: 20, subscribers: 2.5 }),
    site('remote', 'DEMAND', 500, 1900, { demandMbps: 1 }),
  ];
  const radio = {
    ...file.parameters.radio,
    propagation: { lowMastDbPerDecade: 13.8 },
    layers: 2,
    downlinkShare: 0.74,
    minSinrDb: -7,
    terminal: { gainDb: 14, beamwidthDeg: 45, cost: 400 },
  };
  const wcn = {
    ...file.parameters.wcn,
    minDownlinkMbps: 20,
    minUplinkMbps: 6,
    aiming: { azimuthStepDeg: 120, tiltsDeg: [4] },
    masts: [{ heightM: 25, cost: 3000 }],
  };
  return { ...file, sites, parameters: { ...file.parameters, radio, wcn } };
}

/** "far" is out of the base's reach, and hears the relay "east". */
export function cellCase(model, parameters = {}) {
  const sites = [
    site('base', 'BASE', 0, 0),
    site('east', 'RELAY', 1000, 0, { cost: 5 }),
    site('west', 'RELAY', -1000, 0, { cost: 7 }),
    site('near', 'DEMAND', 100, 0, { demandMbps: 3, uplinkMbps: 1 }),
    site('far', 'DEMAND', 1500, 0, { demandMbps: 8, uplinkMbps: 2 }),
  ];
  const links = [
    heard('base', 'near', 50),
    heard('base', 'far', 0.3),
    heard('base', 'east', 200),
    heard('base', 'west', 100),
    heard('east', 'far', 60),
    heard('east', 'near', 0.01),
    heard('west', 'far', 0.1),
  ];
  return scenario(model, sites, { radio: PLAIN_RADIO, ...parameters }, { links });
}

/** A station, a relay that it feeds, and a point for each. With a budget, one more point hears neither. */
export function coverageCase(coverage = {}) {
  const sites = [
    site('mast', 'STATION', 0, 0, { cost: 500 }),
    site('pole', 'RELAY', 1000, 0, { cost: 50 }),
    site('near', 'DEMAND', 100, 0, { weight: 2 }),
    ...(coverage.budget ? [site('dark', 'TEST_POINT', 0, 9000)] : []),
    site('far', 'TEST_POINT', 1500, 0),
  ];
  const links = [heard('mast', 'near', 200), heard('mast', 'pole', 300), heard('pole', 'far', 20)];
  return scenario('COVERAGE', sites, { radio: PLAIN_RADIO, coverage }, { links });
}
