// What OpenStreetMap's tags say about the use of a building, a point or a piece of land.

export type Tags = Record<string, string | undefined>;

const oneOf = (words: string): RegExp => new RegExp(`^(${words.trim().split(/\s+/).join('|')})$`);

export type BuildingUse = 'NONE' | 'HOUSE' | 'TERRACE' | 'FLATS' | 'OFFICES' | 'WORKPLACE' | 'UNKNOWN';

const BUILDING_USES: [BuildingUse, RegExp][] = [
  [
    'NONE',
    oneOf(`no garages? shed roof carport hut barn greenhouse glasshouse ruins collapsed construction service
      container parking stable cowshed sty farm_auxiliary silo storage_tank slurry_tank allotment_house boathouse
      outbuilding hangar bunker bridge toilets transformer_tower utility ship chapel shrine`),
  ],
  [
    'HOUSE',
    oneOf('house detached semidetached_house semi bungalow villa farm cabin static_caravan houseboat'),
  ],
  ['TERRACE', oneOf('terrace')],
  ['FLATS', oneOf('apartments flats dormitory')],
  ['OFFICES', oneOf('office commercial')],
  [
    'WORKPLACE',
    oneOf(`industrial warehouse manufacture factory retail supermarket kiosk hotel school kindergarten college
      university hospital public civic government fire_station museum church cathedral mosque temple synagogue
      monastery train_station transportation stadium sports_hall sports_centre pavilion`),
  ],
];

const BUSY = oneOf(
  'school university college hospital clinic library townhall marketplace bus_station community_centre',
);
const SMALL_BUSINESS = oneOf('restaurant cafe bar pub bank fast_food pharmacy cinema theatre');
const INSTITUTION = oneOf('place_of_worship kindergarten fire_station police courthouse fuel');
const MAST = oneOf('mast tower communications_tower water_tower chimney');
const LODGING = oneOf('hotel motel hostel museum');

export type LandUse = 'HOMES' | 'WORK' | 'FARMYARD' | 'NO_HOMES';

const LAND_USES: [LandUse, RegExp][] = [
  ['HOMES', oneOf('residential')],
  ['WORK', oneOf('industrial commercial retail railway port quarry')],
  ['FARMYARD', oneOf('farmyard')],
  ['NO_HOMES', oneOf('allotments cemetery garages greenhouse_horticulture landfill')],
];

export const isBusy = ({ amenity = '' }: Tags): boolean => BUSY.test(amenity);

/** A mast or a tower of any kind, or what serves as one. */
export const isMast = ({ man_made = '' }: Tags): boolean => MAST.test(man_made);

export const isBusiness = (tags: Tags): boolean =>
  Boolean(tags.shop ?? tags.office) || isBusy(tags) || SMALL_BUSINESS.test(tags.amenity ?? '');

export function buildingUseOf(tags: Tags): BuildingUse {
  const { building = '', amenity = '', tourism = '', man_made } = tags;
  const use = BUILDING_USES.find(([, words]) => words.test(building))?.[0];
  if (use) return use;
  const fillsBuilding = isBusy(tags) || INSTITUTION.test(amenity) || LODGING.test(tourism);
  return fillsBuilding || man_made ? 'WORKPLACE' : 'UNKNOWN';
}

export const landUseOf = ({ landuse = '' }: Tags): LandUse | undefined =>
  LAND_USES.find(([, words]) => words.test(landuse))?.[0];

/** Each of a list such as "12;14" is one, and so is each unit. */
export function addressesOf(tags: Tags): string[] {
  const numbers = tags['addr:housenumber']?.split(/[;,]/) ?? [];
  return numbers.map((number) => [tags['addr:street'], number.trim(), tags['addr:unit']].join('|'));
}
