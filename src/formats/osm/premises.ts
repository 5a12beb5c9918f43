// How many homes and businesses each building holds.
import { groupBy, sortedBy, sumOf } from '../../planning/collections.js';
import { neighbourhoods } from './areas.js';
import { buildingsOf, type Building } from './buildings.js';
import type { OsmData } from './osm-data.js';
import { USUAL_STOREYS, type Flattener, type MappedPlace } from './places.js';
import { buildingUseOf } from './tags.js';

/** A building is compared with those in its cell of this size and the eight around it. */
const NEIGHBOURHOOD_CELL_M = 150;
/** Fewer neighbours than this show no custom of the place. */
const LEAST_NEIGHBOURS = 5;
/** Floor for one flat, with its share of stairs and walls, and for one firm in a building of offices. */
const [FLAT_M2, OFFICE_M2] = [110, 500];
/** The ground under one house of a terrace. */
const TERRACED_HOUSE_M2 = 70;
/** Of a block of flats that gives none, where its neighbours give none either. */
const BLOCK_STOREYS = 3;
/** Nobody lives on less ground than the least. Up to the most, a building much smaller than its neighbours is a garage or a shed. */
const OUTBUILDING = { leastM2: 20, mostM2: 70, share: 0.45 };
/** Up to the least, a building is a house whatever its neighbours are. Up to the most, it is one if it is not much larger than they. */
const HOUSE = { leastM2: 250, mostM2: 600, factor: 2 };
/** A narrow, low building in a row is one house. */
const ROW_HOUSE_M2 = 120;
/** A building that is larger than this, and gives no height, is a hall or a shed for work rather than flats. */
const HALL_M2 = 1500;
/** Where this share of the houses has an address, a building with none is taken to belong to one of them. */
const ADDRESSED_SHARE = 0.7;
/** A city block: most of the built ground is in buildings that share walls, and it is this much of all the ground. */
const CITY_BLOCK = { attachedShare: 0.5, builtShare: 0.15 };
/** More than any building has, so a mistake. */
const MOST_FLATS = 5000;

interface Neighbourhood {
  /** The footprint of the usual building, of those large enough to live in. */
  usualM2: number;
  /** The median of those that are tagged. */
  storeys: number | undefined;
  isAddressed: boolean;
  isCityBlock: boolean;
  isRemote: boolean;
}

const footprintOf = ({ place }: Building): number => place.footprintM2;
const quantile = (values: number[], share: number): number | undefined =>
  sortedBy(values, Number).at(Math.floor(share * values.length));

function neighbourhoodOf(near: Building[]): Neighbourhood {
  const lived = near.filter(({ place }) => place.floorM2 > 0 && place.footprintM2 >= OUTBUILDING.leastM2);
  const houses = lived.filter((building) => footprintOf(building) >= OUTBUILDING.mostM2);
  const storeys = lived.flatMap(({ place }) => place.taggedStoreys ?? []);
  const builtM2 = sumOf(lived, footprintOf);
  const attachedM2 = sumOf(lived, (building) => (building.isAttached ? footprintOf(building) : 0));
  const addressedCount = houses.filter(({ addresses }) => addresses.size > 0).length;
  return {
    // Up to half of them are garages and sheds, so the median could be one of those.
    usualM2: quantile(lived.map(footprintOf), 2 / 3) ?? 0,
    storeys: storeys.length >= LEAST_NEIGHBOURS ? quantile(storeys, 1 / 2) : undefined,
    isAddressed: addressedCount >= Math.max(LEAST_NEIGHBOURS, ADDRESSED_SHARE * houses.length),
    isCityBlock:
      attachedM2 >= CITY_BLOCK.attachedShare * builtM2 &&
      builtM2 >= CITY_BLOCK.builtShare * (3 * NEIGHBOURHOOD_CELL_M) ** 2,
    isRemote: lived.length < LEAST_NEIGHBOURS,
  };
}

const unitsIn = (areaM2: number, unitM2: number): number => Math.max(1, Math.round(areaM2 / unitM2));

function isOutbuilding({ place, addresses, land }: Building, around: Neighbourhood): boolean {
  const { footprintM2, taggedStoreys, tags } = place;
  if (addresses.size > 0) return false;
  if (footprintM2 < OUTBUILDING.leastM2) return true;
  if (tags.building === 'residential' || (taggedStoreys ?? 0) >= BLOCK_STOREYS) return false;
  if (land?.use === 'NO_HOMES') return true;
  if (around.isCityBlock) return false;
  const isSmall = footprintM2 < Math.min(OUTBUILDING.mostM2, OUTBUILDING.share * around.usualM2);
  return isSmall || (around.isAddressed && footprintM2 < HOUSE.mostM2);
}

/** For a building whose type says nothing, such as `building=yes`. */
function premisesBySize(building: Building, around: Neighbourhood): number {
  const { place, land } = building;
  const { footprintM2, taggedStoreys } = place;
  if (isOutbuilding(building, around)) return 0;
  const storeys = taggedStoreys ?? (around.isCityBlock ? around.storeys : undefined) ?? USUAL_STOREYS;
  if (land?.use === 'WORK') return storeys < BLOCK_STOREYS ? 1 : unitsIn(footprintM2 * storeys, OFFICE_M2);
  const flats = unitsIn(footprintM2 * storeys, FLAT_M2);
  if (around.isCityBlock) return footprintM2 <= ROW_HOUSE_M2 && storeys < BLOCK_STOREYS ? 1 : flats;
  const houseM2 = Math.min(HOUSE.mostM2, Math.max(HOUSE.leastM2, HOUSE.factor * around.usualM2));
  if (storeys > BLOCK_STOREYS || (storeys >= BLOCK_STOREYS && footprintM2 > HOUSE.leastM2)) return flats;
  if (footprintM2 <= houseM2 || footprintM2 > HALL_M2 || around.isRemote) return 1;
  if (land?.use === 'HOMES' || place.tags.building === 'residential') return flats;
  // Among houses, a large building with no address is a barn or a workshop. Otherwise it is as likely to be flats.
  return building.addresses.size === 0 && around.usualM2 <= HOUSE.leastM2 ? 1 : unitsIn(flats, 2);
}

function premisesByUse(building: Building, around: Neighbourhood): number {
  const { tags, footprintM2, floorM2, taggedStoreys } = building.place;
  switch (buildingUseOf(tags)) {
    case 'NONE':
      return 0;
    case 'HOUSE':
    case 'WORKPLACE':
      return 1;
    case 'TERRACE':
      return unitsIn(footprintM2, TERRACED_HOUSE_M2);
    case 'FLATS':
      return unitsIn(footprintM2 * (taggedStoreys ?? Math.max(BLOCK_STOREYS, around.storeys ?? 0)), FLAT_M2);
    case 'OFFICES':
      return unitsIn(floorM2, OFFICE_M2);
    case 'UNKNOWN':
      return premisesBySize(building, around);
  }
}

function premisesIn(building: Building, around: Neighbourhood): number {
  const { place, addresses, businessCount } = building;
  const flats = Number(place.tags['building:flats'] ?? place.tags['building:units']);
  if (flats >= 0 && flats <= MOST_FLATS) return flats + businessCount;
  // A garage often carries its house's address.
  const addressCount = place.floorM2 > 0 ? addresses.size : 0;
  return Math.max(premisesByUse(building, around), addressCount, businessCount);
}

/** The buildings of a farmyard that nothing marks as a home. One is kept as the farmhouse, if the yard has no other. */
function barnsOf(buildings: readonly Building[], counts: Map<MappedPlace, number>): Building[] {
  const onFarms = buildings.filter(({ land, place }) => land?.use === 'FARMYARD' && counts.get(place));
  return [...groupBy(onFarms, ({ land }) => land).values()].flatMap((yard) => {
    const unmarked = yard.filter(
      ({ place: { tags, taggedStoreys }, addresses, businessCount }) =>
        tags.building === 'yes' &&
        !tags['building:flats'] &&
        !taggedStoreys &&
        addresses.size + businessCount === 0,
    );
    return sortedBy(unmarked, footprintOf).slice(unmarked.length === yard.length ? 1 : 0);
  });
}

/** A business that is mapped as a point counts in its building, or as one premises if it stands in none. */
export function premisesOf(
  data: OsmData,
  places: readonly MappedPlace[],
  flatten: Flattener,
): Map<MappedPlace, number> {
  const { buildings, alone } = buildingsOf(data, places, flatten);
  const around = neighbourhoods(buildings, NEIGHBOURHOOD_CELL_M, neighbourhoodOf);
  const counts = new Map(buildings.map((one) => [one.place, premisesIn(one, around(one.flat))]));
  for (const { place } of barnsOf(buildings, counts)) counts.set(place, 0);
  for (const place of alone) counts.set(place, 1);
  return counts;
}
