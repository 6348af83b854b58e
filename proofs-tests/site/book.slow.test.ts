/** The book as it is built, read from a folder in a browser. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { readOutline } from '../../.build/outline.js';
import { pageFiles } from '../../.build/page.js';
import { indexSource } from '../../.build/rule-index.js';
import { bookFiles } from '../../.build/site/book.js';
import { chapterPage } from '../../.build/site/chapter.js';
import { Search } from '../../.build/site/client/search.js';
import { Sources } from '../../.build/site/sources.js';
import { Backend } from '../../src/tools/companion/backend/backend.js';
import { readLink } from '../../src/tools/companion/link.js';
import { patternCovers } from '../../src/tools/spec/prose.js';
import { seriousViolations } from '../support/axe.js';
import { browser, needs, standard } from '../support/needs.js';
import { patience } from '../support/time.js';
import { makeOutline } from './make-outline.js';

const { index } = indexSource();
const files = await bookFiles(index);
const pages = [...files].filter(([name]) => name.endsWith('.html'));

test('each of the 557 rules is on a page, with its figure, reason, link, example and code', () => {
  const boxes = pages.flatMap(([, html]) => html.split('<div class="box">').slice(1));
  const whole = boxes
    .filter((box) => box.includes('<summary>Code: '))
    .flatMap((box) => box.split('<div class="rule" id="').slice(1))
    .filter((card) =>
      /webassembly\.github\.io\/spec\/core.*"(inference|reduction)".*class="reason">./s.test(card),
    )
    .filter((card) => /<summary>Example<.*?companion\/index\.html#v1:|No example\. ./s.test(card))
    .map((card) => card.slice(0, card.indexOf('"')));
  const rules = index.ledger.items.filter(({ kind }) => kind === 'rule').map(({ name }) => name);
  expect(whole.sort()).toEqual(rules.sort());
  expect(
    pages.filter(([, html]) => /@(rule|absorbs|def|grammar|syntax) /.test(html)).map(([name]) => name),
  ).toEqual([]);
});

/** The rule or the grammar at which the companion's worker arrives. */
async function arrival(backend, state) {
  const { panel, seek, call } = state;
  const command = await backend.firstCommand(state, state);
  if (panel !== 'run') {
    const view = await backend.browse(state, { shown: 0, command }, panel, [], { kind: 'start', seek });
    return view.rows?.find(({ id }) => id === view.chosen)?.rule;
  }
  for (;;) {
    const snapshot = await backend.goTo(state, { call, command }, { step: 0, breakpoints: [], rule: seek });
    if (snapshot.arrived !== false) return snapshot.history?.at(-1)?.rule;
  }
}

test('a sample of the links to the companion arrive where they say', async () => {
  const links = pages.flatMap(
    ([, html]) => html.match(/(?<=companion\/index\.html)#v1:[\w-]+(?=">[^<]* at )/g) ?? [],
  );
  expect(links.length).toBeGreaterThan(900);
  const backend = new Backend(new Map());
  const astray = [];
  // With VDASH_RUNS=12, the sample is all of them.
  const every = Math.ceil(12 / Number(process.env.VDASH_RUNS ?? 1));
  for (const fragment of links.filter((_, i) => i % every === 0)) {
    const state = await readLink(fragment);
    const found = await arrival(backend, state);
    if (!patternCovers(state.seek, found ?? ''))
      astray.push(`${found} for ${state.seek} in ${state.modules[0].text}`);
  }
  expect(astray).toEqual([]);
});

test('a chapter that says what is not so is refused, with the place', async () => {
  const blocks = {
    'wast\n(assert_invalid (module) "type mismatch")': 'this script does not pass',
    'wast at=Instr_ok/br\n(module)': 'Instr_ok/br is not tried',
    'bytes\n00 61 73 6d | Bmagic | no version': 'these are not the bytes',
    'code\nsrc/binary nowhere': 'src/binary has 0 regions called nowhere',
  };
  const text = `# Wrong\n${Object.keys(blocks)
    .map((block) => `\`\`\`${block}\n\`\`\`\n`)
    .join('')}`;
  const faults = [];
  await chapterPage(new Sources(index), { name: 'wrong', title: '', part: '', text }, faults);
  expect(faults).toEqual(
    Object.values(blocks).map((fault, i) => expect.stringContaining(`wrong.md:${2 + 3 * i}: ${fault}`)),
  );
});

const search = new Search(JSON.parse(files.get('entries.js').replace(/^[^[]*|;\n$/g, '')));
const core = 'https://webassembly.github.io/spec/core';

test.each([
  ['Limits_sub/max', 'matching.html#Limits_sub/max'],
  ['step_pure/br_if', 'control.html#Step_pure/br_if-true'],
  ['$growtable', 'defs.html#$growtable'],
  ['Blimits', 'grammars.html#Blimits'],
  ['i32.add', 'instructions.html#i32.add'],
  ['0x6A', 'instructions.html#i32.add'],
  ['0xFB 0x18', 'instructions.html#br_on_cast'],
  ['0xFB 24', 'instructions.html#br_on_cast'],
  ['fb 18', 'instructions.html#br_on_cast'],
  ['0xfb18', 'instructions.html#br_on_cast'],
  ['fd ae 01', 'instructions.html#i32x4.add'],
  ['0xFC 0x13', 'instructions.html#i64.add128'],
  ['import subtyping', 'matching.html#import-matching'],
  ['dead code', 'typing-code.html#the-stack-in-dead-code'],
  ['NaN', 'numerics.html#nans'],
  ['recursive types', 'recursive-types.html'],
  ['why may an immutable global be imported at a supertype, but not a mutable one', 'matching.html#globals'],
  ['why is this local unset after that block', 'typing-code.html#unset-locals'],
  ['why are these two identical struct types different', 'recursive-types.html#when-two-types-are-the-same'],
  ["which bytes of this file are the memory's limits", 'binary.html#limits'],
  [`${core}/valid/matching.html#match-globaltype`, 'matching.html#Globaltype_sub/const'],
  [`${core}/valid/matching.html`, 'matching.html'],
  [`${core}/exec/numerics.html#nan-propagation`, 'numerics.html#nans'],
  [
    `${core}/valid/instructions.html#xref-syntax-instructions-syntax-instr-control-mathsf-br-if-l`,
    'typing-code.html#Instr_ok/br_if',
  ],
  ['https://www.w3.org/TR/wasm-core-2/#exec-memory-grow', 'state.html#Step/memory.grow-succeed'],
])('the search takes %s to %s', (query, href) => expect(search.find(query)[0]?.href).toBe(href));

test('the search finds each item by its link into the standard, and nothing for an opcode that is not one', () => {
  const lost = index.ledger.items
    .filter(({ kind }) => kind === 'rule')
    .filter(({ name, link }) => !search.find(link).some(({ title }) => title === name));
  expect(lost).toEqual([]);
  expect(search.find('0xFB 0x7F')).toEqual([]);
});

needs(standard()).test("spec/outline.json is that of the standard's text", () =>
  expect(makeOutline(standard().path, index)).toEqual(readOutline()),
);

needs(browser()).describe('the book in a browser, from a folder', () => {
  const folder = mkdtempSync(join(tmpdir(), 'vdash-book-'));
  const faults = [];
  let chrome, page;
  beforeAll(async () => {
    const all = [
      ...[...files].map(([name, contents]) => [`book/${name}`, contents]),
      ...Object.entries(await pageFiles()),
    ];
    for (const [path, contents] of all) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), contents);
    }
    chrome = await chromium.launch({ executablePath: browser().path });
    page = await chrome.newPage({ viewport: { width: 1300, height: 800 } });
    page.setDefaultTimeout(patience);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('request', (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(async () => {
    await chrome?.close();
    rmSync(folder, { recursive: true });
  });

  const visit = (place) => page.goto(`${pathToFileURL(join(folder, 'book'))}/${place}`);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const focused = () => page.evaluate('document.activeElement.textContent');
  async function tabTo(text) {
    for (let presses = 0; presses < 20 && !(await focused()).startsWith(text); presses++) await press('Tab');
    expect(await focused()).toContain(text);
  }

  test('by keyboard alone, one goes from an opcode to its rule, and opens the example at its step', async () => {
    await visit('index.html');
    await press('/');
    await page.keyboard.insertText('0x0D');
    await expect.poll(() => page.getByRole('option').first().innerText()).toContain('br_if');
    expect(await seriousViolations(page)).toEqual([]);
    await press('ArrowDown', 'ArrowDown', 'Enter');
    await page.waitForURL(/control\.html#Step_pure\/br_if-true$/);
    await tabTo('Open in the companion at Step_pure/br_if-true');
    await press('Enter');
    const fired = page.getByRole('region', { name: 'Rule that just fired' });
    await expect.poll(() => fired.innerText()).toContain('Step_pure/br_if-true');
  });

  test('by keyboard alone, one opens the witness of a premise, and finds it failing in the companion', async () => {
    await visit('matching.html#Globaltype_sub/var');
    await tabTo('Without each premise');
    await press('Enter');
    await expect
      .poll(() => page.locator(':target .witnesses').innerText())
      .toMatch(/Without it[^]*assert_unlinkable/);
    await tabTo('Open in the companion');
    await press('Enter');
    await page.waitForURL(/companion/);
    await expect.poll(() => page.getByRole('tabpanel').innerText()).toContain('Globaltype_sub/var');
  });

  test('what is typed into the search stays text, and Escape closes the results', async () => {
    await visit('index.html');
    await page.getByRole('combobox').fill('<img src=x onerror=alert(1)> qqqq');
    await page.getByRole('status').waitFor();
    expect(await page.locator('header img').count()).toBe(0);
    await press('Escape');
    expect(await page.getByRole('combobox').getAttribute('aria-expanded')).toBe('false');
  });

  test('on a phone in the dark, a chapter is no wider than the screen, and axe finds nothing serious', async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    await page.emulateMedia({ colorScheme: 'dark' });
    // Between them, these have each kind of block. The widest rule is in the last.
    for (const name of ['tour', 'recursive-types', 'typing-modules']) {
      await visit(`${name}.html`);
      await page.evaluate(`document.querySelectorAll('details').forEach((each) => (each.open = true))`);
      expect(await page.evaluate('document.documentElement.scrollWidth'), name).toBe(360);
      if (/tour|recursive/.test(name)) expect(await seriousViolations(page)).toEqual([]);
    }
  });
});
