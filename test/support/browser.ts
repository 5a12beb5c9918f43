import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from '@jest/globals';
import { chromium } from 'playwright-core';

export const findProgram = (...names) =>
  names
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);

/** A test that needs a program beyond Node. It is skipped where that is missing, except in CI. */
export const testWith = (program) => (program || process.env.CI ? test : test.skip);

export const CHROMIUM = process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');

/** Runs `work` on a page. Returns the page's errors, and the addresses outside `origins` that it tried, which are blocked. */
export async function withPage(origins, work) {
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: ['--disable-background-networking', '--disable-quic', '--enable-unsafe-swiftshader'],
  });
  const faults = [];
  try {
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
    page.setDefaultTimeout(90_000);
    page.on('pageerror', (error) => faults.push(error.message));
    await page.route(
      (url) => ![origins].flat().includes(url.origin),
      (route) => {
        faults.push(route.request().url());
        return route.abort();
      },
    );
    await work(page);
  } finally {
    await browser.close();
  }
  return faults;
}
