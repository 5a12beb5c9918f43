import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { ROOT, scratchFolder } from '../support/files.js';
import { runFiwi } from '../support/fiwi.js';

test.each([
  [['plan', 'absent.osm.pbf'], {}, 'no such file'],
  [['plan', ROOT], {}, 'it is a folder'],
  [['restore', 'absent'], {}, 'no such file'],
  [['restore', join(ROOT, 'package.json')], {}, 'not a whole backup'],
  [['backup', 'copy'], {}, 'There is no database in'],
  [['token', 'list'], {}, 'There is no database in'],
  [['worker'], {}, 'needs DATABASE_URL'],
  [['worker', '--health-port', '1.5'], {}, 'from 0 to 65535'],
  [['serve'], { FIWI_LOG_LEVEL: 'loud' }, 'FIWI_LOG_LEVEL must be one of'],
  [['serve'], { DATABASE_URL: 'postgresql://a:hid#den@127.0.0.1/a' }, 'PGPASSWORD'],
])('a command that cannot work says why, and makes no database (case %#)', async (args, env, words) => {
  const FIWI_DATA_DIR = join(scratchFolder(), 'data');
  const { status, stderr } = await runFiwi(args, { ...env, FIWI_DATA_DIR });
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining(words) });
  expect(stderr).not.toMatch(/^ {4}at |hid#den/m);
  expect(existsSync(FIWI_DATA_DIR)).toBe(false);
});
