import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { moduleEncode, moduleParse } from 'vdash';
import { linkTo, readLink } from '../../src/tools/companion/link.js';
import { seriousViolations } from '../support/axe.js';
import { root, scratch } from '../support/cli.js';
import { browser, needs, standard } from '../support/needs.js';
import { pageInFolder, shows, useBrowser } from './browser.js';
import { madeUpCheckout } from './checkout.js';
import { startCompanion } from './server.js';
import { version1 } from './version-1.js';

const textOf = (name) => readFileSync(join(root, 'src/tools/companion/examples', name), 'utf8');

needs(browser()).describe('the companion in a browser, from a folder', () => {
  const open = useBrowser();
  let page, home;
  beforeAll(async () => void (page = await open((home = pageInFolder()))));

  // One page serves all tests, since a link replaces its whole state.
  async function follow(text, view = {}) {
    const link = home + (await linkTo(text, view));
    // The address lags behind the state, so it may still be this link, and then to go there would do nothing.
    await page.evaluate('history.replaceState(null, "", location.pathname)');
    await page.goto(link);
  }
  beforeEach(async () => {
    await follow(textOf('factorial.wat'), { call: { name: 'fac', args: ['3'] } });
    await shows(page.locator('.cm-content'), 'Each call opens a frame');
    await shows(verdict(), 'valid');
    await shows(step(), 'step 0');
  });

  const verdict = () => page.getByRole('status', { name: 'Verdict' });
  const step = (on = page) => on.getByRole('status', { name: 'Step' });
  const fired = (on = page) => on.getByRole('region', { name: 'Rule that just fired' });
  const outcome = (on = page) => on.getByRole('status', { name: 'Outcome' });
  const context = () => page.getByRole('region', { name: 'Context' });
  const chosen = () => page.locator('[role=treeitem][aria-selected=true]');
  const panel = () => page.getByRole('tabpanel');
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const tab = (name) => page.getByRole('tab', { name }).click();
  const example = (label) => page.getByLabel('Example').selectOption({ label });
  const openFile = (name, buffer) =>
    page.locator('input[type=file]').setInputFiles({ name, mimeType: 'application/wasm', buffer });
  const isAccessible = async (on = page) => expect(await seriousViolations(on)).toEqual([]);

  /** Goes to an element with the Tab key alone. */
  async function tabTo(locator, key = 'Tab') {
    const element = await locator.elementHandle();
    for (let left = 50; !(await element.evaluate((it) => it === it.ownerDocument.activeElement)); left--) {
      expect(left).toBeGreaterThan(0);
      await page.keyboard.press(key);
    }
  }

  async function keys(...names) {
    for (const name of names) await page.keyboard.press(name);
  }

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
    await tab('Derivation');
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

  test('a shared link opens the same module at the same step, from a server too', async () => {
    await example('Memory');
    await shows(page.locator('.cm-content'), 'memory');
    await shows(panel(), 'echo');
    await forward(0, 2);
    await press('Share');
    await shows(page.getByRole('alert'), 'The link');
    const server = await startCompanion();
    onTestFinished(server.stop);
    const other = await open(server.url + new URL(page.url()).hash);
    await shows(step(other), 'step 2');
    expect(await other.locator('.cm-content').innerText()).toBe(
      await page.locator('.cm-content').innerText(),
    );
    await other.close();
    await press('Close');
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
    await tab('Derivation');
    await shows(panel(), name);
    expect(await page.locator('img[src=x]').count()).toBe(0);
  });

  test('the index finds a rule, and a narrow window does not scroll sideways', async () => {
    await page.setViewportSize({ width: 380, height: 700 });
    await tab('Rules');
    await page.getByRole('searchbox').fill('br_if');
    await shows(panel(), 'Step_pure/br_if-true');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(380);
    await isAccessible();
    await page.setViewportSize({ width: 1300, height: 800 });
  });

  test('a link of the first release opens whole', async () => {
    await page.goto(home + version1.link);
    await shows(step(), 'step 4');
    await shows(fired(), '(i32.const 14) (i32.const 3) i32.mul ↪ (i32.const 42)');
    expect(await page.locator('.breakpoint').count()).toBe(1);
  });

  test('a link goes to the first step by a rule, where lanes have the shape of the instruction', async () => {
    const body = '(i16x8.add (v128.const i16x8 1 2 3 4 5 6 7 8) (i16x8.splat (i32.const -1)))';
    await follow(`(func (export "f") (result v128) ${body})`, {
      call: { name: 'f', args: [] },
      seek: 'Step_pure/vbinop',
    });
    await shows(fired(), 'i16x8.add ↪ (v128.const i16x8 0 1 2 3 4 5 6 7)');
    await keys('Control+Enter');
    await shows(outcome(), 'i16x8 0 1 2 3 4 5 6 7 : v128');
  });

  test('a script is stepped through by keyboard, and a trap says by how much its premise failed', async () => {
    await openFile('test.wast', Buffer.from(textOf('script.wast')));
    await shows(verdict(), '✓ 3 passed');
    await tabTo(page.getByRole('button', { name: 'Next command' }));
    await keys('Enter', 'Control+Enter');
    await shows(outcome(), /The assertion holds[^]*65530 \+ 4 \+ 4 = 65538 > 65536: 2 bytes past the end/);
    await isAccessible();
    await tabTo(page.getByRole('button', { name: 'Go to step 3' }));
    await keys('Enter');
    await shows(fired(), 'Step_read/load-num-oob');
    await page.locator('.cm-content').getByText('assert_invalid').click();
    await tab('Derivation');
    await shows(chosen(), 'function requires [i32] but stack has [i64]');
  });

  test('the context follows the keyboard through a derivation, and says why a local is unset', async () => {
    await follow(textOf('unset.wat'), { panel: 'derivation', seek: 'Instr_ok/local.get' });
    await shows(chosen(), 'Line 7 sets local $x, but inside the block of line 6');
    await shows(context(), '$x: unset');
    await isAccessible();
    await tabTo(chosen());
    await keys('ArrowUp', 'ArrowRight');
    await shows(panel(), 'Instr_ok/drop');
    await keys('End', 'Home');
    await shows(context(), 'It is empty');
    await page.locator('.cm-content').getByText('drop').click();
    await shows(chosen(), 'Instr_ok/drop');
    await shows(context(), '$x: set');
  });

  test('it says where two groups differ, and why only an immutable global is imported at a supertype', async () => {
    await example('Two types that look alike');
    await shows(chosen(), 'the groups differ at position 1: $c and $d');
    await example('Globals imported at a supertype');
    await shows(chosen(), '✗ Globaltype_sub/var');
    await press('Unfold all');
    await shows(panel(), /Globaltype_sub\/const[^]*✗ Valtype_sub\/ref C ⊢ anyref <: i31ref/);
  });

  test('bytes and text lead to each other', async () => {
    await follow(textOf('limits.wat'), { panel: 'bytes' });
    await shows(chosen(), 'Bmagic');
    await page.locator('.cm-content').getByText('300').click();
    await shows(panel(), "Blimits the memory's limits: at least 1 page, at most 300");
    expect(await page.locator('.byte.chosen').allInnerTexts()).toEqual(['01', '01', 'ac', '02']);
    await isAccessible();
    await tabTo(page.getByLabel('Go to the byte'));
    await page.keyboard.insertText('0x2c');
    await keys('Enter');
    await shows(page.locator('.mark-chosen'), 'i32.load8_u');
    await tabTo(chosen());
    await keys('ArrowUp', 'ArrowUp');
    await shows(page.locator('.mark-chosen'), 'i32.const');
  });

  test('a malformed file shows where reading stopped', async () => {
    await openFile('bad.wasm', Buffer.from('0061736d01000000' + '0503011001', 'hex'));
    await shows(chosen(), /0x0b ✗ Bmem/);
    await shows(chosen(), 'malformed limits flags');
  });

  test('a refusal offers the proposal, whose rules and administrative instructions are then shown', async () => {
    const text = '(tag) (func (export "f") try throw 0 catch_all rethrow 0 end)';
    await follow(text, { call: { name: 'f', args: [] }, seek: 'Step_read/rethrow' });
    await tabTo(verdict().getByRole('button', { name: 'Enable legacy-exceptions' }), 'Shift+Tab');
    await keys('Enter');
    await shows(
      fired(),
      /rule of the proposal legacy-exceptions[^]*\(rethrow 0\) ↪ \(ref.exn @0\) throw_ref/,
    );
    await shows(page.getByRole('region', { name: 'Stack' }), 'caught0');
    await expect
      .poll(async () => (await readLink(new URL(page.url()).hash)).enable)
      .toEqual(['legacy-exceptions']);
    await tabTo(page.getByText('Proposals:'));
    await keys('Enter', 'Tab', 'Space', 'Escape');
    await shows(verdict(), 'malformed');
  });

  test('sql.js loads with a sign of it, runs on stubs, and has a function derived when it is opened', async () => {
    await page.evaluate(`new MutationObserver(() => (globalThis.told ||= document.querySelector('.waiting')?.textContent))
      .observe(document.body, { childList: true, subtree: true })`);
    await openFile('sql.wasm', readFileSync(join(root, 'node_modules/sql.js/dist/sql-wasm.wasm')));
    await tabTo(verdict().getByRole('button', { name: 'Stub the missing imports' }));
    expect(await page.evaluate('told')).toBe('Opening sql.wasm…');
    await keys('Enter');
    await shows(step(), 'step 0');
    await forward(0, 2);
    await shows(page.locator('.cm-content'), /^\(func /);
    await tab('Derivation');
    await shows(panel(), /Func_ok function \d+/);
    expect(await panel().innerText()).not.toContain('Instr_ok');
    await page.getByRole('treeitem').filter({ hasText: 'Func_ok' }).first().click();
    await shows(panel(), 'Instr_ok/');
    await page.getByLabel('Function to show').fill('1000');
    await keys('Enter');
    await shows(chosen(), 'function 1000');
  });

  test('--spec shows the text of a checkout and offers what it changes, and --enable holds from the start', async () => {
    const url = pageInFolder('--spec', madeUpCheckout(), '--enable', 'wide-arithmetic');
    const other = await open(url + (await linkTo('(func $f nop) (start $f)', { seek: 'Step_pure/nop' })));
    await shows(fired(other), /nop ↪ ε[^]*NOP ~> NOP NOP ;; <b>twice<\/b>[^]*differs from the commit/);
    await shows(other.getByLabel('Amendment'), 'only Step_pure/nop');
    await shows(other.getByText('Proposals:'), 'wide-arithmetic');
    await other.emulateMedia({ colorScheme: 'dark' });
    await isAccessible(other);
    await other.close();
  });

  needs(standard()).test('a change in a checkout is run from its text', async () => {
    const [folder, source] = [scratch(), 'specification/wasm-3.0'];
    cpSync(join(standard().path, source), join(folder, source), { recursive: true });
    const file = join(folder, source, '4.3-execution.instructions.spectec');
    writeFileSync(file, readFileSync(file, 'utf8').replace(/(NOP\s+~>\s+)eps/, '$1TRAP'));
    const other = await open(
      pageInFolder('--spec', folder) + (await linkTo('(func $f nop) (start $f)', { step: 99 })),
    );
    await shows(outcome(other), 'instantiated');
    await other.getByLabel('Amendment').selectOption({ label: 'Step_pure/nop' });
    await shows(step(other), 'step 0');
    await other.keyboard.press('Control+Enter');
    await shows(outcome(other), /trapped[^]*nop ↪ trap/);
    await other.close();
  });
});
