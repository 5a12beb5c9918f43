import { expect, test } from '@jest/globals';
import { convert, osmXml, village } from '../../support/gis-files.js';
import { duct, scenario, site, solved } from '../../support/scenarios.js';

async function trenchOf(more, trenchCostPerM = 60) {
  const sites = [site('olt', 'OLT', 0, 0), site('mast', 'STATION', 100, 0)];
  const ducts = [
    duct(
      'street',
      [
        [0, 0],
        [100, 0],
      ],
      more,
    ),
  ];
  const { pon, warnings } = await solved(
    scenario('PON', sites, { pon: { trenchCostPerM, existingDuctCostPerM: 4 } }, { ducts }),
  );
  return [pon.trenches[0].costPerM, ...warnings.map(({ code }) => code)];
}

test("a road's class follows the trench price, ends with the digging, and yields to a typed price", async () => {
  expect(await trenchOf({ trenchFactor: 1.5 })).toEqual([90]);
  expect(await trenchOf({ trenchFactor: 1.5 }, 200)).toEqual([300]);
  expect(await trenchOf({ trenchFactor: 1.5, existing: true })).toEqual([4]);
  expect(await trenchOf({ trenchFactor: 1.5, existing: true, costPerM: 7 })).toEqual([7]);
});

test('a stored estimate keeps its value on an existing duct, with a warning', async () => {
  const attributes = { estimated: 'price, from the class of road' };
  expect(await trenchOf({ costPerM: 108, attributes, existing: true })).toEqual([
    108,
    'EXISTING_DUCT_PRICED',
  ]);
  expect(await trenchOf({ costPerM: 108, attributes })).toEqual([108]);
});

test('an extract gives its streets factors, and no prices', async () => {
  const data = village();
  data.ways[0].tags = { highway: 'primary' };
  const { ducts } = (await convert({ 'village.osm': osmXml(data) })).scenario;
  expect([ducts[0].trenchFactor, ducts.filter((one) => 'costPerM' in one)]).toEqual([1.8, []]);
});
