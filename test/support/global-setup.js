import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setUp() {
  // In UTC, a time that lost its offset would still look right.
  process.env.TZ = 'America/New_York';
  process.env.FIWI_TEST_DIR = mkdtempSync(join(tmpdir(), 'fiwi-test-'));
}
