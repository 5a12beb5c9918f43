import { describe, expect, test } from '@jest/globals';
import { codesOf, convert } from '../support/gis-files.js';
import { bytesAt, read } from '../support/import-fixtures.js';
import { solved } from '../support/scenarios.js';

describe('masts, ducts and customers alone', () => {
  test('get an OLT on the ducts, so that the plan has fiber', async () => {
    const result = await read('masts.csv ducts.geojson customers.csv');
    expect(result.scenario.sites.at(-1)).toMatchObject({
      roles: ['OLT'],
      cost: 30_000,
      attributes: { estimated: expect.any(String) },
    });
    expect((await solved(result.scenario)).pon.stations).not.toEqual([]);
    const moved = await read('masts.csv ducts.geojson customers.csv', {
      estimates: { oltX: 9.3, oltY: 48.6 },
    });
    expect((await solved(moved.scenario)).objective).toBeCloseTo(41_512.32, 1);
  });

  test('get a rate that can be set, with one note', async () => {
    const result = await read('customers-no-rate.csv masts.csv ducts.geojson olt.csv', {
      estimates: { busyHourMbps: 3 },
    });
    expect([result.scenario.sites.slice(0, 2).map(({ demandMbps }) => demandMbps), codesOf(result)]).toEqual([
      [3, 3],
      ['ESTIMATED_RATE'],
    ]);
    expect((await solved(result.scenario)).objective).not.toBeNull();
  });

  test('get frequency reuse for more traffic than one band carries', async () => {
    const customers = [
      'lon,lat',
      ...Array.from(
        { length: 120 },
        (_, at) => `${9.301 + (at % 12) / 2000},${48.602 + Math.floor(at / 12) / 2500}`,
      ),
    ];
    const { scenario } = await convert({
      'customers.csv': customers.join('\n'),
      'masts.csv': bytesAt('masts.csv'),
      'ducts.geojson': bytesAt('ducts.geojson'),
    });
    expect((await solved(scenario)).traffic.servedMbps).toBeGreaterThanOrEqual(0.95 * 240);
  });

  test('are told when the cost has no fiber in it', async () => {
    expect(codesOf(await read('masts.csv customers.csv'))).toEqual(['NO_FIBER']);
    const { warnings } = await solved(
      (await read('masts.csv ducts.geojson customers.csv', { model: 'WCN' })).scenario,
    );
    expect(warnings.map(({ code }) => code)).toContain('DUCTS_NOT_USED');
  });
});
