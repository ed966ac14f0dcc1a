import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { buildLab } from '../../scripts/build-lab.js';

export const CHROMIUM = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

if (!CHROMIUM) console.warn('There is no chromium on PATH, so the tests of the lab page are skipped.');

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Ways to use an open page, each of which waits until it has been drawn. */
function driver(page) {
  const drawn = () => page.waitForSelector('body:not([aria-busy])');
  return {
    page,
    text: async (selector) => (await drawn(), page.locator(selector).textContent()),
    texts: async (selector) => (await drawn(), page.locator(selector).allTextContents()),
    shows: (selector, hasText) => page.locator(selector, { hasText }).first().waitFor(),
    press: async (name) => (await page.getByRole('button', { name, exact: true }).click(), drawn()),
    type: async (selector, text) => (await page.fill(selector, text), drawn()),
    async keys(...keys) {
      for (const key of keys) await page.keyboard.press(key).then(drawn);
    },
    choose: (selector, name, contents) =>
      page.setInputFiles(selector, {
        name,
        mimeType: 'application/octet-stream',
        buffer: Buffer.from(contents),
      }),
  };
}

/**
 * Builds the page and starts a browser for the enclosing group, and returns the call that opens the page.
 * Every test fails if its page makes a request, breaks its policy or throws.
 */
export function labInBrowser() {
  let browser, folder, address;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'v7refer-lab-'));
    writeFileSync(join(folder, 'lab.html'), buildLab());
    address = pathToFileURL(join(folder, 'lab.html')).href;
    browser = await chromium.launch({ executablePath: CHROMIUM, args: FLAGS });
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true, force: true });
  });
  return async (panel = 'search', viewport = { width: 1440, height: 900 }) => {
    const page = await browser.newPage({ viewport });
    const faults = [];
    page.on('request', (request) => request.url().startsWith(address) || faults.push(request.url()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => faults.push(message.text()));
    onTestFinished(async () => {
      const text = await page.textContent('main');
      await page.close();
      expect(faults).toEqual([]);
      expect(text).not.toContain('internal error');
    });
    await page.goto(`${address}#${panel}`);
    return { ...driver(page), faults };
  };
}
