import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { CHROMIUM, testWith, withPage } from '../../support/browser.js';
import { ROOT } from '../../support/files.js';

const FOLDER = join(ROOT, 'examples/queries');

export function exampleSuite(api) {
  test.each(readdirSync(FOLDER))('the tab %s runs as it stands', async (name) => {
    const { data, errors } = await api.send(readFileSync(join(FOLDER, name), 'utf8'));
    expect(errors).toBeUndefined();
    for (const answer of Object.values(data)) expect(answer).not.toHaveProperty('code');
    expect(JSON.stringify(data)).toMatch(/"(objective|costChange)":-?\d/);
    expect(JSON.stringify(data)).not.toMatch(/"plan":null|"FAILED"/);
  });

  testWith(CHROMIUM)('the playground opens on the tabs and runs one, with no outside request', async () => {
    const faults = await withPage(api.url, async (page) => {
      await page.goto(`${api.url}/graphql`);
      await page.getByText('Compare', { exact: true }).waitFor();
      await page.getByText('stationSites').first().waitFor();
      await page
        .getByRole('button', { name: /^(Run|Execute)/ })
        .first()
        .click();
      await page.getByText('Example town').first().waitFor();
    });
    expect(faults).toEqual([]);
  });

  test('every type and field of the schema has a description', async () => {
    const schema = buildClientSchema((await api.send(getIntrospectionQuery())).data);
    const types = Object.values(schema.getTypeMap()).filter(
      ({ name }) => !/^(__|Query|Mutation|Subscription)/.test(name),
    );
    const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
    const fields = [...types, ...roots].flatMap((type) => Object.values(type.getFields?.() ?? {}));
    expect([...types, ...fields].filter(({ description }) => !description).map(({ name }) => name)).toEqual(
      [],
    );
  });
}
