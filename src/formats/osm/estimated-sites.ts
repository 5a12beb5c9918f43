import { sortedBy, sumOf } from '../../planning/collections.js';
import type { Point } from '../../planning/geometry/crs.js';
import type { Site, SiteRole } from '../../planning/scenario/features.js';
import { withDefaults } from '../../planning/scenario/parameters/index.js';
import type { Estimates } from '../import/options.js';
import { cleanText } from '../import/values.js';
import { byCell, clustered, nearestTo, weightedCentre, type Place } from './places.js';

const MBPS_PER_1000_M2 = 0.3;
const DEMANDS_PER_KM2 = 10;
/** The default demand is held to this many bit/s/Hz of the band, which leaves room to try growth. */
const MOST_BAND_USE = 1.5;
const MAST_COST_SHARE = 0.4;
const DEMANDS_PER_OLT = 250;

export interface Town {
  places: Place[];
  /** Where three or more streets meet. */
  junctions: Pick<Place, 'point' | 'flat'>[];
  estimates: Estimates;
}

const inhabited = ({ places }: Town): Place[] => places.filter(({ floorM2 }) => floorM2 > 0);

function estimated(id: string, role: SiteRole, [x, y]: Point, basis: string, more: Partial<Site> = {}): Site {
  return { id, roles: [role], x, y, ...more, attributes: { estimated: basis } };
}

const nameOf = ({ tags }: Place): Partial<Site> => (tags.name ? { name: cleanText(tags.name, 500) } : {});

function demandCount(town: Town): number {
  const areaKm2 = byCell(inhabited(town), 200).length * 0.04;
  return town.estimates.demandPoints ?? Math.max(8, Math.round(DEMANDS_PER_KM2 * areaKm2));
}

function demands(town: Town): Site[] {
  const clusters = clustered(inhabited(town), demandCount(town));
  const { radio, wcn } = withDefaults();
  const bands =
    clusters.length >= (wcn.divideFromDemands ?? Infinity) ? clusters.length / wcn.sectionDemands / 2 : 1;
  const floorOf = (places: readonly Place[]): number => sumOf(places, ({ floorM2 }) => floorM2 / 1000);
  const rate =
    town.estimates.mbpsPer1000M2 ??
    Math.min(MBPS_PER_1000_M2, (MOST_BAND_USE * radio.bandwidthMHz * bands) / floorOf(inhabited(town)));
  return clusters.map((places, index) => {
    const basis = `place and demand, from ${places.length} buildings and amenities at ${rate.toPrecision(2)} Mbit/s for 1,000 m² of floor`;
    const { point } = nearestTo(places, weightedCentre(places, 'flat'));
    return estimated(`demand-${index + 1}`, 'DEMAND', point, basis, {
      demandMbps: Number((rate * floorOf(places)).toPrecision(3)),
    });
  });
}

function stations(town: Town): Site[] {
  const { stationSpacingM, rooftopCost } = town.estimates;
  const isMast = ({ tags }: Place): boolean =>
    /^(mast|tower|communications_tower|water_tower|chimney)$/.test(tags.man_made ?? '');
  const suitability = (place: Place): number =>
    (isMast(place) ? 1e12 : 0) + Math.max(1, place.heightM) * Math.sqrt(place.floorM2);
  return byCell(
    town.places.filter((place) => isMast(place) || place.floorM2 > 0),
    stationSpacingM,
  ).map((places) => {
    const [best] = sortedBy(places, (place) => -suitability(place));
    const basis = isMast(best)
      ? 'cost, for a mapped mast or tower'
      : 'suitability and cost, for the most prominent building nearby';
    return estimated(`${isMast(best) ? 'mast' : 'roof'}-${best.id}`, 'STATION', best.point, basis, {
      ...nameOf(best),
      cost: rooftopCost * (isMast(best) ? MAST_COST_SHARE : 1),
    });
  });
}

function splitters(town: Town): Site[] {
  const cabinets = town.places.filter(
    ({ tags }) =>
      tags.telecom === 'connection_point' ||
      (tags.man_made === 'street_cabinet' &&
        /telecom/.test(tags.street_cabinet ?? tags.utility ?? 'telecom')),
  );
  const buildings = new Set(inhabited(town));
  const junctions = byCell([...town.junctions, ...buildings], town.estimates.splitterSpacingM).flatMap(
    (items) => {
      const own = items.filter((item) => !buildings.has(item as Place));
      const served = items.filter((item): item is Place => buildings.has(item as Place));
      return own.length > 0 && served.length > 0 ? [nearestTo(own, weightedCentre(served, 'flat'))] : [];
    },
  );
  return [
    ...byCell(cabinets, town.estimates.splitterSpacingM / 2).map(([place]) =>
      estimated(`cabinet-${place.id}`, 'SPLITTER', place.point, 'room for a splitter, in a mapped cabinet'),
    ),
    ...junctions.map(({ point }, index) =>
      estimated(`junction-${index + 1}`, 'SPLITTER', point, 'room for a splitter, at a street junction'),
    ),
  ];
}

function testPoints(town: Town): Site[] {
  return byCell(inhabited(town), town.estimates.testPointSpacingM).map((places, index) => {
    const { testPointSpacingM: sizeM } = town.estimates;
    const [{ point, flat }] = places;
    // From a building in the cell to the cell's centre, at the metres for each degree that hold here.
    const [eastM, northM] = flat.map((value) => (Math.floor(value / sizeM) + 0.5) * sizeM - value);
    const centre = [
      point[0] + eastM / (111_200 * Math.cos((point[1] * Math.PI) / 180)),
      point[1] + northM / 111_200,
    ];
    return estimated(
      `point-${index + 1}`,
      'TEST_POINT',
      centre.map((degrees) => Number(degrees.toFixed(7))) as Point,
      'a grid cell with buildings in it',
    );
  });
}

function olts(town: Town): Site[] {
  return clustered(inhabited(town), Math.ceil(demandCount(town) / DEMANDS_PER_OLT)).map((places, index) => {
    const centre = weightedCentre(places, 'flat');
    const exchanges = places.filter(
      ({ tags }) => tags.telecom === 'exchange' || tags.man_made === 'telephone_office',
    );
    if (exchanges.length > 0)
      return estimated(
        `olt-${index + 1}`,
        'OLT',
        nearestTo(exchanges, centre).point,
        'a mapped telephone exchange',
      );
    return estimated(
      `olt-${index + 1}`,
      'OLT',
      nearestTo(town.junctions.length > 0 ? town.junctions : places, centre).point,
      'the junction nearest the centre of the demand',
    );
  });
}

export const ESTIMATORS: [SiteRole, (town: Town) => Site[]][] = [
  ['OLT', olts],
  ['STATION', stations],
  ['SPLITTER', splitters],
  ['DEMAND', demands],
  ['TEST_POINT', testPoints],
];
