import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { moduleEncode, moduleParse } from 'vdash';
import { browser, needs } from '../support/needs.js';
import { patience } from '../support/time.js';
import { startCompanion } from './server.js';

needs(browser()).describe('the companion in a browser', () => {
  let companion, chrome, page, faults;
  beforeAll(async () => {
    companion = await startCompanion();
    chrome = await chromium.launch({ executablePath: browser().path });
  });
  afterAll(async () => {
    await chrome?.close();
    companion?.stop();
  });

  async function open(url) {
    const opened = await chrome.newPage({ viewport: { width: 1300, height: 800 } });
    opened.setDefaultTimeout(patience);
    opened.on('pageerror', (error) => faults.push(error.message));
    opened.on('dialog', (dialog) => faults.push(`a dialog: ${dialog.message()}`));
    opened.on('request', (request) => request.url().startsWith(companion.url) || faults.push(request.url()));
    await opened.goto(url);
    return opened;
  }

  beforeEach(async () => {
    faults = [];
    page = await open(companion.url);
    await shows(verdict(), 'valid');
    await shows(step(), 'step 0');
  });
  afterEach(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });

  const shows = (locator, text) => expect.poll(() => locator.innerText()).toMatch(text);
  const verdict = () => page.getByRole('status', { name: 'Verdict' });
  const step = (on = page) => on.getByRole('status', { name: 'Step' });
  const fired = () => page.getByRole('region', { name: 'Rule that just fired' });
  const panel = () => page.getByRole('tabpanel');
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const example = (label) => page.getByLabel('Example').selectOption({ label });

  async function type(text) {
    await page.locator('.cm-content').click();
    await page.keyboard.press('Control+a');
    await page.keyboard.insertText(text);
  }

  async function forward(from, to) {
    for (let n = from + 1; n <= to; n++) {
      await press('Step');
      await shows(step(), `step ${n}`);
    }
  }

  test('an edit shows its error in place, and the derivation leads to the premise that fails', async () => {
    await type('(module (func (result i32) (i32.eqz (i64.const 1))))');
    await shows(verdict(), 'type mismatch: instruction requires [i32] but stack has [i64]');
    await shows(page.locator('.cm-lintRange-error').first(), 'i32.eqz');
    await page.getByRole('tab', { name: 'Derivation' }).click();
    await shows(panel(), /Instr_ok\/testop[^]*i64 <: i32/);
  });

  test('the stack type follows the cursor', async () => {
    await page.locator('.cm-content').getByText('i64.eqz').click();
    await shows(page.getByRole('group', { name: 'Stack type' }), '[i64] i64.eqz [i32]');
  });

  test('a run steps forward and back, by pointer and by keyboard', async () => {
    await forward(0, 3);
    await shows(fired(), 'Step_pure/testop');
    await press('Back');
    await shows(fired(), 'Step_read/local.get');
    await page.keyboard.press('Alt+.');
    await shows(fired(), 'Step_pure/testop');
    await page.keyboard.press('Control+Enter');
    await shows(panel(), /returned\s+6 : i64/);
  });

  test('a run stops at a breakpoint', async () => {
    await page.locator('.cm-lineNumbers').getByText('6', { exact: true }).click();
    await press('Run');
    await shows(fired(), /Step_/);
    expect(await panel().innerText()).not.toContain('returned');
  });

  test('a shared link opens the same module at the same step', async () => {
    await example('Memory');
    await shows(page.locator('.cm-content'), 'memory');
    await shows(panel(), 'echo');
    await forward(0, 2);
    await press('Share');
    await shows(page.getByRole('alert'), 'The link');
    const other = await open(page.url());
    await shows(step(other), 'step 2');
    expect(await other.locator('.cm-content').innerText()).toBe(
      await page.locator('.cm-content').innerText(),
    );
    await other.close();
  });

  test('an endless loop can be stopped, and stepped back from', async () => {
    await example('An endless loop');
    await shows(panel(), 'spin');
    await press('Run');
    await shows(step(), /step \d+,\d+/);
    await press('Stop');
    await page.getByRole('button', { name: 'Run', exact: true }).waitFor();
    const count = Number((await step().innerText()).replace(/\D/g, ''));
    await press('Back');
    await shows(step(), `step ${(count - 1).toLocaleString('en')}`);
  });

  test('an invalid module gets stuck, and an amendment links what the standard does not', async () => {
    await example('An invalid module gets stuck');
    await shows(verdict(), 'type mismatch');
    await shows(step(), 'step 0');
    await press('Run');
    await shows(panel(), /stuck\s+no rule applies to i32.add/);
    await example('Two modules that fail to link');
    await shows(verdict(), 'Limits_sub');
    await page.getByLabel('Amendment').selectOption('limits-any-maximum');
    await shows(verdict(), '✓ valid');
  });

  test('a name in an opened binary stays text', async () => {
    const name = '<img src=x onerror=alert(1)>';
    const buffer = Buffer.from(
      moduleEncode(moduleParse(`(func $"${name}" (export "${name}") (local $"${name}" i32) (nop))`)),
    );
    await page
      .locator('input[type=file]')
      .setInputFiles({ name: `${name}.wasm`, mimeType: 'application/wasm', buffer });
    await shows(panel(), name);
    await forward(0, 1);
    await page.getByRole('tab', { name: 'Derivation' }).click();
    await shows(panel(), name);
    expect(await page.locator('img[src=x]').count()).toBe(0);
  });

  test('the index finds a rule, and a narrow window does not scroll sideways', async () => {
    await page.setViewportSize({ width: 380, height: 700 });
    await page.getByRole('tab', { name: 'Rules' }).click();
    await page.getByRole('searchbox').fill('br_if');
    await shows(panel(), 'Step_pure/br_if-true');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(380);
  });
});
