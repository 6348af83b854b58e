/**
 * Sources for the lexical grammars: every ASCII character in each place, both sides of each bound, and every short
 * text over the characters that matter to comments and numbers.
 *
 * @module
 */
import { around, batch } from './batch.js';
import type { Batch } from './batch.js';

const bounds = [0x80, 0x800, 0xd800, 0xe000, 0xe800, 0x10000, 0x11000, 0x110000].flatMap((n) => [n - 1, n]);
const characters = [...Array(0x7f).keys(), ...bounds.slice(0, -1)].map((code) => String.fromCodePoint(code));

/** Each character in place of `%`. */
const everyCharacter = (grammar: string, about: string, ...templates: string[]): Batch => ({
  ...batch(grammar, about),
  sources: () => templates.flatMap((template) => characters.map((each) => template.replace('%', () => each))),
});

/** A pattern for every text of at most `length` of these pieces. */
const upTo = (length: number, ...pieces: string[]): string[] =>
  Array.from({ length: length + 1 }, (_, n) => `‹${pieces.join('|')}›`.repeat(n));

const space: readonly Batch[] = [
  everyCharacter('Tsource', 'Tchar Tsource', 'a%'),
  everyCharacter('Tspace', 'Tformat Tnewline Tspace', '%'),
  everyCharacter('Tspace', 'Tlinechar Tlinecomment', ';;%x', ';;%x\n'),
  everyCharacter('Tspace', 'Tblockchar', '(; % ;)', '(; ;% ;)', '(; (% ;)'),
  batch('Tspace', 'Tblockchar Tblockcomment', ...upTo(4, '(', ';', ')', 'x').map((inner) => `(;${inner};)`)),
  batch('Tspace', 'Tblockchar Tblockcomment', '(;‹|;|(|;(|x›(;‹|;|x›;)‹|;|)|x›‹;)|›'),
  batch('Tspace', 'Tspace Tcomment', ...upTo(2, ' ', '\t', '\r\n', ';;\n', '(;;)', '(@a)', ';', '(')),
  batch('Tspace', 'Tannotid', '(@‹a|"a"|""|"\\ff"|| a|$|0›)'),
  batch('Tspace', 'Tannot', '(@a ‹b|"(" 1|(b (c))|(@b)|(;);)|;;)\n|[,]|"|é›)', '(@a', '( @a)'),
];

const words: readonly Batch[] = [
  everyCharacter('Ttoken', 'Treserved Ttoken', 'a%', '0%b'),
  batch('Ttoken', 'Ttoken', '‹(|)|()|"a b"|$a|$"a"|"a""b"|a"b"|,|;|a b›'),
  batch('Ttoken', 'Treserved', '‹|a›;‹|;›‹|b›'),
  everyCharacter('Tkeyword', 'Tkeyword', '%', 'a%'),
  everyCharacter('Tid', 'Tidchar Tid', '$%'),
  batch('Tid', 'Tid', '‹$||$$›‹|a|ab|""|"a"|"a b"|"\\41"|"\\ff"|"é"|"a"b›'),
];

const strings: readonly Batch[] = [
  everyCharacter('Tstring', 'Tstringchar', '"%"', '"\\%"'),
  everyCharacter('Tstring', 'Tstringelem Thexdigit', '"\\%1"', '"\\a%"'),
  batch(
    'Tstring',
    'Tstringchar',
    `"\\u{‹${bounds.map((n) => n.toString(16)).join('|')}›}"`,
    '"\\u‹{}|{0}|{4_1}|{_41}|{41|41›"',
  ),
  batch('Tstring', 'Tstring', '‹"|›‹|a|ab\\00\\n›‹"|›'),
  batch(
    'Tname',
    'Tname',
    '"‹|a|é€😀|\\c2\\80|\\c1\\bf|\\c2|\\80|\\e0\\9f\\bf|\\ed\\a0\\80|\\ef\\bf\\bf|\\f4\\8f\\bf\\bf|\\f4\\90\\80\\80›"',
  ),
];

function integers(grammar: string): Batch {
  const N = Number(grammar.slice(2));
  const magnitudes = [0n, ...around(N - 1, N)].flatMap((n) => [`${n}`, `0x${n.toString(16)}`]);
  return batch(
    grammar,
    `${grammar[1] === 'u' ? 'TuN' : 'TiN TsN TuN'} ${grammar}`,
    `‹|+|-›‹${magnitudes.join('|')}›`,
  );
}

const floats = (grammar: string, ...limits: string[]): Batch[] => [
  batch(grammar, `TfNmag TfN ${grammar}`, '‹|+|-|--›‹inf|nan|infinity|NaN|nan:1|nan:0x|0e0|1e0›', ...limits),
  batch(
    grammar,
    'TfNmag',
    `nan:0x‹0|1|1_0|${around(22, 23, 51, 52)
      .map((n) => n.toString(16))
      .join('|')}›`,
  ),
];

const numbers: readonly Batch[] = [
  everyCharacter('Tu32', 'Tdigit Tnum', '%', '1%2'),
  everyCharacter('Tu32', 'Thexdigit Thexnum', '0x%', '0x1%2', '0%1'),
  batch('Tu32', 'Tnum Thexnum', ...upTo(4, '1', '_').map((digits) => `‹|0x›${digits}`)),
  everyCharacter('Ti32', 'Tsign', '%1'),
  ...['Tu8', 'Tu32', 'Tu64', 'Ti8', 'Ti16', 'Ti32', 'Ti64'].map(integers),
  batch('Tf64', 'Tfloat Tmant', '‹|1|1_2›‹|.|.5›‹|e|e1|E+1|e-1_0|e_1|p1›'),
  batch('Tf64', 'Thexfloat Thexmant', '0x‹|1|a_b›‹|.|.8›‹|p|p1|P+1|p-1_0|pa›'),
  batch('Tf64', 'Tfrac', '0.‹25|2_5|_5|5_|2__5|0625|123456789›e0'),
  batch('Tf64', 'Thexfrac', '0x0.‹48|4_8|_8|8_|4__8|0aF›p0'),
  ...floats(
    'Tf32',
    '0x‹ffffff7|ffffff8›p100',
    '0x‹1|3|2›p-‹149|150|151›',
    '‹34028235|34028236›e31',
    '1677721‹7|9›e0',
  ),
  ...floats('Tf64', '0x‹fffffffffffffb|fffffffffffffc›p968', '0x‹1|3›p-‹1074|1075›', '1e‹308|309|-323|-324›'),
];

export const tokenBatches: readonly Batch[] = [...space, ...words, ...strings, ...numbers];
