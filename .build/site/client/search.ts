/** The book's one search: for names, mnemonics, opcodes, words, and links into the standard. */
import MiniSearch from 'minisearch';

export interface Entry {
  readonly kind: 'chapter' | 'section' | 'instruction' | 'rule' | 'syntax' | 'def' | 'grammar';
  readonly title: string;
  /** Its chapter, or an instruction's opcode. */
  readonly where: string;
  readonly href: string;
  readonly text: string;
  /** Other words for its subject. */
  readonly also?: string;
  /** What finds it outright: its names, its opcode, and `#` with its anchor in the standard. */
  readonly keys: readonly string[];
  /** The pages of the standard that it is about, such as `valid/matching`. */
  readonly pages: readonly string[];
}

export const opcodeKey = (prefix: number | undefined, opcode: number): string =>
  `opcode ${prefix ?? ''} ${opcode}`;

/** A copy of the standard may be anywhere, and may be all on one page. */
export function placeInStandard(url: string): { page: string; anchor: string } | undefined {
  const [, address = '', anchor = ''] = /^([^#\s]*)(?:#(\S*))?$/.exec(url) ?? [];
  const page = /\b(?:intro|syntax|valid|exec|binary|text|appendix)\/[\w-]+(?=\.html)/.exec(address)?.[0];
  const isLink =
    page !== undefined ||
    /^(https?:\/\/|www\.|webassembly\.)/.test(address) ||
    (address === '' && anchor !== '');
  return isLink
    ? { page: page ?? '', anchor: anchor.replace(/%[\da-f]{2}|[^\w.-]/gi, '').toLowerCase() }
    : undefined;
}

/** What some bytes may mean as an opcode. The standard writes what follows a prefix in decimal, and a dump in LEB128. */
function opcodesIn(query: string): string[] {
  const spaced = query.replace(/:u32|[,\\]/g, ' ').replace(/^(0x)?(f[b-e])(?=[\da-f]{2})/, '$1$2 $1');
  const [first = '', ...rest] = spaced.trim().split(/\s+/);
  if (![first, ...rest].every((word) => /^(0x)?[\da-f]{1,4}$/.test(word)) || !/^0x|^[\da-f]{2}$/.test(first))
    return [];
  const [prefix = 0, low, high = 0] = [first, ...rest].map((word) => parseInt(word, 16));
  if (low === undefined) return [opcodeKey(undefined, prefix)];
  const asHex = rest.length > 1 ? (low & 0x7f) + (low < 0x80 ? 0 : high << 7) : low;
  const asLeb = low > 0x7fff ? [((low >> 8) & 0x7f) + ((low & 0xff) << 7)] : [];
  const asDecimal = /^\d+$/.test(rest[0] ?? '') && rest.length === 1 ? [Number(rest[0])] : [];
  const readings = first.startsWith('0x') ? [...asDecimal, asHex] : [asHex, ...asDecimal];
  return [...readings, ...asLeb].map((opcode) => opcodeKey(prefix, opcode));
}

const common = new Set(
  'a an and are at be but by can do does for how i in is it may not of on one or that the these this to two what when where which why with'.split(
    ' ',
  ),
);

/** Enough of a stem that `subtypes` finds `subtyping`. */
function termOf(word: string): string | null {
  const lower = word.toLowerCase();
  return common.has(lower) ? null : lower.replace(/(?<=[a-z]{3})(ing|ed|es|e|(?<!s)s)$/, '');
}

const weights: Record<Entry['kind'], number> = { chapter: 2, section: 2.5, instruction: 1, rule: 1, syntax: 0.6, def: 0.6, grammar: 0.4 }; // prettier-ignore
const letters = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');

export class Search {
  readonly #entries: readonly Entry[];
  readonly #byKey = new Map<string, Entry[]>();
  readonly #words: MiniSearch;

  constructor(entries: readonly Entry[]) {
    this.#entries = entries;
    const byKind = ['instruction', 'rule', 'syntax', 'def', 'grammar'].flatMap((kind) =>
      entries.filter((each) => each.kind === kind),
    );
    for (const entry of byKind)
      for (const key of entry.keys) this.#byKey.set(key.toLowerCase(), [...this.#keyed(key), entry]);
    this.#words = new MiniSearch({
      fields: ['title', 'also', 'text'],
      tokenize: (text) => text.split(/[^\p{L}\p{N}]+/u),
      processTerm: termOf,
      searchOptions: {
        boost: { title: 4, also: 5 },
        prefix: (term, i, terms) => i === terms.length - 1 && term.length > 1,
        fuzzy: (term) => (term.length > 5 ? 1 : false),
        boostDocument: (id: number) => weights[entries[id]!.kind],
      },
    });
    this.#words.addAll(entries.map((entry, id) => ({ id, ...entry })));
  }

  /** The best first. */
  find(query: string): Entry[] {
    const text = query.trim();
    const place = placeInStandard(text);
    if (place !== undefined) return [...new Set(this.#at(place.page, place.anchor))];
    const instructions = opcodesIn(text.toLowerCase()).flatMap((key) => this.#keyed(key));
    const ofOpcode = [...instructions, ...instructions.flatMap(({ title }) => this.#keyed(title))];
    if (/^0x/i.test(text)) return [...new Set(ofOpcode)];
    const exact = this.#keyed(text).toSorted((a, b) => Number(b.title === text) - Number(a.title === text));
    const byWords = this.#about(text);
    // A plain word, such as `limits`, is likelier to be a subject than the name of a syntax.
    const subject = byWords
      .slice(0, 1)
      .filter(
        ({ kind }) =>
          /^[a-z]+$/.test(text) && exact[0]?.kind !== 'instruction' && /chapter|section/.test(kind),
      );
    return [...new Set([...subject, ...exact, ...ofOpcode, ...byWords])];
  }

  #keyed(key: string): Entry[] {
    return this.#byKey.get(key.toLowerCase()) ?? [];
  }

  /** Those that have all the words, or failing that, any. */
  #about(words: string): Entry[] {
    const all = this.#words.search(words, { combineWith: 'AND' });
    return [...all, ...(all.length < 3 ? this.#words.search(words) : [])].map(
      ({ id }) => this.#entries[id as number]!,
    );
  }

  #at(page: string, anchor: string): Entry[] {
    const onPage = ({ pages }: Entry): boolean => page === '' || pages.includes(page);
    const exact = this.#keyed(`#${anchor}`);
    // The heading of an instruction has an anchor that spells out its formula.
    const spelt = anchor
      .split(/mathsf-|^(?:valid|exec|binary|text|syntax)-/)
      .slice(1)
      .map(letters)
      .join('');
    const instruction = this.#entries
      .filter(
        ({ kind, title }) =>
          kind === 'instruction' &&
          spelt.startsWith(letters(title)) &&
          (anchor.includes('mathsf') || spelt === letters(title)),
      )
      .sort((a, b) => b.title.length - a.title.length)[0];
    const ofInstruction = instruction === undefined ? [] : this.#keyed(instruction.title);
    const words = anchor.replace(
      /xref-.*?mathsf|\b(valid|exec|syntax|binary|text|aux|op|mathit|mathsf|id\d+)\b/g,
      ' ',
    );
    return [
      ...exact.filter(onPage),
      ...ofInstruction.filter(onPage),
      ...exact,
      ...ofInstruction,
      ...this.#about(words).filter(onPage).slice(0, 8),
      ...this.#entries.filter(({ kind, pages }) => /chapter|section/.test(kind) && pages.includes(page)),
    ];
  }
}
