import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { ROOT } from './support/files.js';
import { runFiwi } from './support/fiwi.js';

const read = (name) => readFileSync(join(ROOT, name), 'utf8');
const { services, volumes } = parse(read('docker-compose.yml'), { merge: true });

test('Compose has no password of its own, keeps the data in a volume and does not run as root', () => {
  const passwords = Object.values(services).flatMap(({ environment }) =>
    Object.entries(environment).filter(([name]) => name.includes('PASSWORD')),
  );
  expect(passwords.map(([, value]) => value.startsWith('${POSTGRES_PASSWORD:?'))).toEqual([true, true, true]);
  expect(volumes).toHaveProperty(services.database.volumes[0].split(':')[0]);
  expect(read('Dockerfile')).toMatch(/^USER node$/m);
});

test.each(['api', 'worker'])('the command of the %s service gets as far as its settings', async (name) => {
  const { stderr } = await runFiwi(services[name].command, { FIWI_JOB_SLOTS: 'many' });
  expect(stderr).toContain('FIWI_JOB_SLOTS must be');
});
