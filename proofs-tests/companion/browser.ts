import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import type { Locator, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { scratch, vdash } from '../support/cli.js';
import { browser } from '../support/needs.js';
import { patience } from '../support/time.js';

export const shows = (locator: Locator, text: string | RegExp) =>
  expect.poll(() => locator.innerText()).toMatch(text);

/** The address of the page, written to a folder with these options. */
export function pageInFolder(...options: string[]): string {
  const out = join(scratch(), 'page');
  expect(vdash(['companion', '--out', out, ...options])).toMatchObject({ status: 0 });
  return pathToFileURL(join(out, 'index.html')).href;
}

/** Starts a browser for the tests around it. A test fails if a page has an error, opens a dialog or asks for what is not its own. */
export function useBrowser(): (url: string) => Promise<Page> {
  let chrome;
  const faults: string[] = [];
  beforeAll(async () => void (chrome = await chromium.launch({ executablePath: browser().path })));
  afterAll(() => chrome?.close());
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  return async (url) => {
    const page = await chrome.newPage({ viewport: { width: 1300, height: 800 }, reducedMotion: 'reduce' });
    const own = [new URL('.', url).href, 'blob:'];
    page.setDefaultTimeout(patience);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => faults.push(`a dialog: ${dialog.message()}`));
    page.on(
      'request',
      (request) => own.some((start) => request.url().startsWith(start)) || faults.push(request.url()),
    );
    await page.goto(url);
    return page;
  };
}
