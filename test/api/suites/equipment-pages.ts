import { expect } from '@jest/globals';
import { CHROMIUM, testWith, withPage } from '../../support/browser.js';
import { aimedHamlet, hamlet } from '../../support/fixed-wireless.js';

export function equipmentPageSuite(api) {
  /** Opens the map on a scenario, and expects no fault of the page. */
  const onMap = async (id, place, work) =>
    expect(
      await withPage(api.url, async (page) => {
        await page.goto(`${api.url}/?scenario=${id}&${place}`);
        await work(page, {
          press: (name) => page.getByRole('button', { name, exact: true }).press('Enter'),
          sees: (text) => page.getByText(text).first().waitFor(),
        });
      }),
    ).toEqual([]);

  testWith(CHROMIUM)('the forms switch aiming on and off, and set tilts, masts and a terminal', async () => {
    const { id } = await api.importScenario(hamlet());
    await onMap(id, 'view=parameters&site=home', async (page, { press, sees }) => {
      await page.locator('summary', { hasText: 'Aiming' }).click();
      await page.getByLabel('Aiming of sectors').check();
      await page.getByLabel('Tilts on offer').fill('2, 4.5');
      await press('Add a row');
      await page.getByLabel('Masts on offer 1: Height').fill('30');
      await page.getByLabel('Masts on offer 1: Cost').fill('900');
      await press('Save');
      await sees('Parameters of version 2');
      await page.getByLabel('Aiming of sectors').uncheck();
      await press('Save');
      await sees('Parameters of version 3');

      const card = page.getByRole('region', { name: 'Site' });
      await press('Change');
      await card.getByLabel('Premises').fill('14');
      await card.getByText('Terminal and surroundings').click();
      await card.getByLabel('Environment').selectOption('Rural macro');
      await card.getByLabel('Terminal gain').fill('9');
      await press('Save the site');
      await sees('Parameters of version 4');
    });
    const [on, off] = [await api.exported(id, 2), await api.exported(id, 4)];
    expect(on.parameters.wcn).toMatchObject({
      aiming: { tiltsDeg: [2, 4.5] },
      masts: [{ heightM: 30, cost: 900 }],
    });
    expect(off.parameters.wcn.aiming).toBeUndefined();
    expect(off.sites[1]).toEqual({
      ...on.sites[1],
      premises: 14,
      environment: 'RURAL_MACRO',
      terminal: { gainDb: 9 },
    });
  });

  testWith(CHROMIUM)('a built station is re-aimed, and its card, link and speed map follow', async () => {
    const built = { state: 'EXISTING', heightM: 40, azimuthsDeg: [270], downtiltsDeg: [2] };
    const { id } = await api.importScenario(aimedHamlet(built));
    await onMap(id, 'view=solve&site=mast&from=mast&to=home&show=speed', async (page, { press, sees }) => {
      await page.getByLabel('Only re-aim the existing stations').check();
      await press('Find a plan');
      await sees('Checked, by re-aiming only');
      await sees('Sector 0, 90°');
      await sees('Tilts, by sector');
      await sees('Uplink under the 7 Mbit/s sold');
      await press('Radio');
      await sees('Sector 0, as planned');
      await sees('7 Mbit/s, met');
    });
  });
}
