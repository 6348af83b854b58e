/** Sets vdash's plain notation in type: variables in italics, with their subscripts and repetitions. */
import { escape } from './html.js';

/** What each letter stands for, by its stem: `t` for `t1'`. */
export type Letters = ReadonlyMap<string, string>;

/** Each is a keyword, and also a variable for a phrase that begins with that keyword. */
const twofold = /^(ref|catch|type|import|export|tag|global|mem|table|func|data|elem|start|local|exn)$/;

const atom = String.raw`\((?:[^()]|\([^()]*\))*\)|\|\w+\||[A-Za-z\d]+'*`;
const piece = new RegExp(
  [
    String.raw`\^(?<above>${atom})`,
    String.raw`→(?<sets>(?:${atom})\*?)`,
    String.raw`(?<=label|frame|handler|catch|caught|[≈≫])_(?<below>[A-Za-z])\b`,
    String.raw`(?<=\.(?:load|store|rmw|wait))[KN](?:x[MN])?`,
    String.raw`(?<word>(?:load|store|rmw|wait)(?=[KN])|[A-Za-z][A-Za-z\d]*'*)`,
    '~>|[^]',
  ].join('|'),
  'g',
);

const signs: Record<string, string> = { '~>': '↪', '*': '<sup>*</sup>', '?': '<sup>?</sup>', '-': '−' };

/** `t1'` is a `t`, and so is `tI`. A type such as `i32` is no variable. */
export function partsOf(word: string): { stem: string; subscript: string; primes: string } {
  const [, stem = word, subscript = '', primes = ''] =
    /^(?![if](?:8|16|31|32|64)|v128)([A-Za-z]+?)(\d*|(?<=[a-z]{2})[IEF])('*)$/.exec(word) ?? [];
  return { stem, subscript, primes };
}

function isVariable(word: string, before: string, after: string, letters: Letters): boolean {
  const { stem } = partsOf(word);
  // Within a mnemonic or after a record, a word is a variable only if it stands for a part of the mnemonic.
  if (/[\w\])]\.$|_$/.test(before)) return /^(sx|nt|sh|i)$|op$/.test(stem) && letters.has(stem);
  if (stem === 'name') return !before.endsWith('{');
  if (stem === 'null') return word !== stem;
  if (!twofold.test(stem)) return letters.has(stem) && !after.startsWith('(');
  if (before.endsWith('⊢ ') && after.startsWith(' :')) return true;
  if (stem !== word || /^[*^?]/.test(after)) return true;
  return stem === 'ref' && !/^(\.| (null|ht|x|dt|yy|i31|any|exn|extern)(?![a-z.]))/.test(after);
}

function variable(word: string, letters: Letters): string {
  const { stem, subscript, primes } = partsOf(word);
  const meaning = letters.get(stem);
  const title = meaning === undefined ? '' : ` title="${escape(meaning)}"`;
  return `<var${title}>${stem}${'′'.repeat(primes.length)}${subscript && `<sub>${subscript}</sub>`}</var>`;
}

export function typeset(notation: string, letters: Letters): string {
  const inner = (text: string): string => typeset(text.replace(/^\((.*)\)$/, '$1'), letters);
  // A line breaks between instructions, and not within a short one.
  const short = [...notation.matchAll(/\([^()]{1,24}\)/g)];
  const isKept = (at: number): boolean =>
    short.some(({ 0: text, index }) => at > index && at < index + text.length);
  const set = [...notation.matchAll(piece)].map(({ 0: text, index, groups = {} }) => {
    const { above, sets, below, word } = groups;
    if (text === ' ' && isKept(index)) return '\u00a0';
    if (above !== undefined) return `<sup>${inner(above)}</sup>`;
    if (sets !== undefined) return `→<sub>${inner(sets)}</sub>`;
    if (below !== undefined) return `<sub>${inner(below)}</sub>`;
    if (word === undefined)
      return /^[KN]/.test(text) ? `<var>${text.replace('x', '×')}</var>` : (signs[text] ?? escape(text));
    if (isVariable(word, notation.slice(0, index), notation.slice(index + word.length), letters))
      return variable(word, letters);
    return /^(or|iff|mod|by)$/.test(word) && notation[index - 1] === ' '
      ? ` <span class="word">${word}</span> `
      : word;
  });
  return set.join('');
}

/** Whether some code in the prose is notation, and not text of a module or of TypeScript. */
export function isNotation(code: string, letters: Letters): boolean {
  if (/[$"@]|^C\.(by|rules|fail)|^\(\w+ /.test(code) && !/[⊢≤]| = /.test(code)) return false;
  if (/[⊢→≈ε≤≥≠∈∅≫]|~>|<:|^C'?\.\w|^(label|frame|handler|caught)_\w|^(catch|func)\*$|\w\(…\)/.test(code))
    return true;
  const words = code.match(/[A-Za-z][A-Za-z\d]*'*/g) ?? [];
  const variables = words.filter((word) => letters.has(partsOf(word).stem) && !twofold.test(word));
  if (variables.length === 0) return false;
  return /[{[?*^+]|\w\(|^rec i$/.test(code) || (variables.length === words.length && !/[._]/.test(code));
}
