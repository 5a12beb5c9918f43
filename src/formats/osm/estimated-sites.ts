import type { Point } from '../../planning/geometry/crs.js';
import type { Site, SiteRole } from '../../planning/scenario/features.js';
import { demands } from './estimated-demands.js';
import { olts } from './estimated-olts.js';
import { stations } from './estimated-stations.js';
import { byCell, nearestTo, weightedCentre, type Place } from './places.js';
import { estimated, inhabited, type Town } from './town.js';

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
      return own.length > 0 && served.length > 0 ? [nearestTo(own, weightedCentre(served))] : [];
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

export const ESTIMATORS: [SiteRole, (town: Town) => Site[]][] = [
  ['OLT', olts],
  ['STATION', stations],
  ['SPLITTER', splitters],
  ['DEMAND', demands],
  ['TEST_POINT', testPoints],
];
