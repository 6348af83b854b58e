/**
 * Many proposals branch from an older text, on which no module can be run as it stands. So such a text
 * is brought up to date in two things as it is read. Its other mistakes stay, and every line keeps its number.
 *
 * - Its null value is the instruction `REF.NULL ht`, with a heap type that no program can observe. vdash's has none.
 * - Its `Instrs_ok/seq` cannot pass an operand on beneath the first instruction, so it types hardly any sequence.
 *
 * @module
 */

type Edit = readonly [RegExp, string];

/** The definitions that give a null's heap type a meaning. If a text has any of them otherwise, it is left as it is. */
const nulls: readonly Edit[] = [
  [/(\| addrref\s+\| )REF\.NULL heaptype/, '$1REF.NULL_ADDR'],
  [/(syntax instr\/admin\b[^;]*?\| )addrref/, '$1ref'],
  [/REF\.NULL ht : \(REF NULL ht'\)(\s+)--.* ht' <: ht/, 'REF.NULL_ADDR : REF NULL BOT$1'],
  [/REF\.NULL \(_IDX x\)(\) +~> +\()REF\.NULL \$type\(z, x\)/, 'REF.NULL (heaptype)$1REF.NULL_ADDR'],
];

const uses: Edit = [/REF\.NULL \w+/g, 'REF.NULL_ADDR'];

const sequences: Edit = [
  /(rule Instrs_ok\/seq:\s+C \|- instr_1)( .*\s+-- Instr)(_ok: C \|- instr_1)/,
  'rule Instrs_ok/instr: C |- instr : it -- Instr_ok: C |- instr : it $1*$2s$3*',
];

/** A rule that is `uncorrected` stays as it is. */
export function upToDate(
  files: ReadonlyMap<string, string>,
  uncorrected: readonly string[] = [],
): ReadonlyMap<string, string> {
  const isExecution = (path: string): boolean => /-execution\.[^/]*$/.test(path);
  const has = ([pattern]: Edit): boolean =>
    [...files].some(([path, text]) => isExecution(path) && pattern.test(text));
  const inExecution = nulls.every(has) ? [...nulls, uses] : [];
  const elsewhere = uncorrected.includes('Instrs_ok/seq') ? [] : [sequences];
  const edited = (path: string, text: string): string =>
    (isExecution(path) ? inExecution : elsewhere).reduce((each, [from, to]) => each.replace(from, to), text);
  return new Map([...files].map(([path, text]) => [path, edited(path, text)]));
}
