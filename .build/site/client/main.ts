/** What a page of the book does in the browser: the search box, and a little help with long pages. */
import { Search } from './search.js';
import type { Entry } from './search.js';

declare global {
  interface Window {
    /** Set by entries.js. */
    bookEntries?: Entry[];
  }
}

const MOST_RESULTS = 30;

const input = document.querySelector<HTMLInputElement>('.search input')!;
const panel = document.querySelector<HTMLElement>('.search .found')!;
const status = panel.querySelector('p')!;
const list = panel.querySelector('div')!;
const contents = document.querySelector<HTMLDetailsElement>('nav details')!;
const narrow = matchMedia('(max-width: 62rem)');

let search: Promise<Search> | undefined;
let active = 0;

/** The entries are loaded when the box is first used. */
const loadSearch = (): Promise<Search> =>
  (search ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement('script'), { src: 'entries.js' });
    script.onload = () => resolve(new Search(window.bookEntries ?? []));
    script.onerror = reject;
    document.head.append(script);
  }));

const element = (tag: string, className: string, textContent: string): HTMLElement =>
  Object.assign(document.createElement(tag), { className, textContent });

/** The text from the first sentence that has a word of the query. */
function excerpt(text: string, query: string): string {
  const words = query.toLowerCase().match(/\w{4,}/g) ?? [];
  const sentences = text.split(/(?<=\.) /);
  const first = sentences.findIndex((sentence) =>
    words.some((word) => sentence.toLowerCase().includes(word)),
  );
  const rest = sentences.slice(Math.max(first, 0)).join(' ');
  return rest.length > 130 ? `${rest.slice(0, 130).replace(/\s\S*$/, '')} …` : rest;
}

function option({ kind, title, where, href, text }: Entry, i: number): HTMLElement {
  const link = Object.assign(document.createElement('a'), {
    href,
    id: `result-${i}`,
    role: 'option',
    tabIndex: -1,
  });
  const place =
    kind === 'section' ? where : kind === 'instruction' || kind === 'rule' ? `${kind} · ${where}` : kind;
  link.append(
    element('b', `of-${kind}`, title),
    element('small', '', place),
    element('span', '', excerpt(text, input.value)),
  );
  return link;
}

function choose(index: number): void {
  const options = [...list.children];
  active = (index + options.length) % Math.max(options.length, 1);
  options.forEach((each, i) => each.setAttribute('aria-selected', String(i === active)));
  options[active]?.scrollIntoView({ block: 'nearest' });
  if (options.length > 0) input.setAttribute('aria-activedescendant', `result-${active}`);
  else input.removeAttribute('aria-activedescendant');
}

function show(open: boolean): void {
  panel.hidden = !open;
  input.ariaExpanded = String(open);
}

async function update(): Promise<void> {
  const engine = await loadSearch().catch(() => undefined);
  const found = engine?.find(input.value) ?? [];
  list.replaceChildren(...found.slice(0, MOST_RESULTS).map(option));
  list.hidden = found.length === 0;
  const count =
    found.length > MOST_RESULTS ? `The first ${MOST_RESULTS} of ${found.length}` : `${found.length} found`;
  const none =
    'Nothing found. Try a word, a mnemonic, a rule, an opcode such as 0xFB 0x18, or a link into the standard.';
  status.textContent =
    engine === undefined
      ? 'The search needs entries.js, which did not load.'
      : found.length > 0
        ? count
        : none;
  show(input.value.trim() !== '' && document.activeElement === input);
  choose(0);
}

let updated = Promise.resolve();
for (const event of ['input', 'focus']) input.addEventListener(event, () => (updated = update()));
input.addEventListener('blur', () => show(false));
input.addEventListener('keydown', (event) => {
  if (event.key === 'ArrowDown' || event.key === 'ArrowUp')
    choose(active + (event.key === 'ArrowDown' ? 1 : -1));
  else if (event.key === 'Enter')
    void updated.then(() => (list.children[active] as HTMLElement | undefined)?.click());
  else if (event.key === 'Escape' && !panel.hidden) show(false);
  else return;
  event.preventDefault();
});
// A press on a result must not take the focus, or the list would close before the click.
panel.addEventListener('mousedown', (event) => event.preventDefault());
list.addEventListener('click', () => input.blur());
document.addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === input || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  input.select();
  input.focus();
});

/** Whoever is sent to a rule wants to see it at work. */
function openTarget(): void {
  document.querySelector(':target:is(.rule, .definition) details')?.setAttribute('open', '');
}

const fitContents = (): void => void (contents.open = !narrow.matches);

addEventListener('hashchange', openTarget);
addEventListener('load', openTarget);
narrow.addEventListener('change', fitContents);
fitContents();
if (!narrow.matches) {
  const nav = contents.parentElement!;
  nav.scrollTop = (nav.querySelector<HTMLElement>('[aria-current]')?.offsetTop ?? 0) - nav.clientHeight / 3;
}
