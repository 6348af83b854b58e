/**
 * From bytes on which a grammar and the decoder differ to a finding: the fewest bytes, and the smallest
 * grammar, on which they still do.
 *
 * @module
 */
import { hex } from '../../../binary/reader.js';
import { LimitError, MalformedError } from '../../../syntax/errors.js';
import { tagOf } from '../../bridge/translation.js';
import type { Production } from '../../spectec/core.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import { equal, showTerm } from '../../spectec/terms.js';
import { nodesOf } from '../../spectec/thresholds.js';
import { formatsOf } from '../check.js';
import type { Finding, Sides } from '../check.js';
import { hear, surely } from '../hearing.js';
import type { Input } from './inputs.js';
import { readers, vdashReads } from './readers.js';

const ours = (sides: Sides, grammar: string, input: Input | Uint8Array): ReturnType<typeof vdashReads> =>
  vdashReads(grammar, Uint8Array.from(input), formatsOf(sides));

export function differ(sides: Sides, grammar: string, input: Input | Uint8Array): boolean {
  const expected = ours(sides, grammar, input);
  if (expected instanceof LimitError) return false;
  const { values } = sides.text.parse(grammar, input);
  return expected instanceof MalformedError
    ? values.length > 0
    : values.length !== 1 || !equal(values[0], expected);
}

/** Where each section of a module begins and ends, as far as sizes of one or two bytes tell. */
function* sectionsOf(input: Input): Generator<readonly [number, number]> {
  for (let start = 8; start + 1 < input.length;) {
    const [low = 0, high = 0] = input.slice(start + 1, start + 3);
    const end = start + (low < 0x80 ? 2 + low : 3 + (low - 0x80) + 0x80 * high);
    yield [start, end];
    start = end;
  }
}

/** Only so short an input is edited at every place. */
const searched = 64;

function* smaller(grammar: string, input: Input): Generator<Input> {
  const sections = grammar === 'Bmodule' ? [...sectionsOf(input)] : [];
  for (const [i, [start, end]] of sections.entries()) {
    yield input.toSpliced(start, end - start);
    // Functions and their code go together, and so do data and its count.
    for (const [later, laterEnd] of sections.slice(i + 1))
      yield input.toSpliced(later, laterEnd - later).toSpliced(start, end - start);
  }
  if (input.length > searched) return;
  for (const length of [8, 4, 3, 2, 1])
    for (let at = 0; at + length <= input.length; at++) yield input.toSpliced(at, length);
}

/** vdash's verdict is kept, so that the witness does not slip to another mistake. */
function shrink(sides: Sides, grammar: string, input: Input): Input {
  const isRefused = (each: Input): boolean => ours(sides, grammar, each) instanceof Error;
  const refused = isRefused(input);
  for (;;) {
    const next = [...smaller(grammar, input)].find(
      (each) => isRefused(each) === refused && surely(() => differ(sides, grammar, each)),
    );
    if (next === undefined) return input;
    input = next;
  }
}

/** The productions to blame: those that derived the bytes, or else those that give what vdash read. */
function suspects(sides: Sides, grammar: string, input: Input): readonly Production[] {
  const { text } = sides;
  const { productions } = text.spec.grammars.get(grammar)!;
  if (productions.every(({ name }) => name === grammar)) return productions;
  const { parsed, failed } = hear(text, () => text.parse(grammar, input));
  const expected = ours(sides, grammar, input);
  const wanted = expected instanceof Error ? undefined : expected;
  const alike = productions.filter(({ result }) => result?.kind === 'case' && result.tag === tagOf(wanted));
  const isConstant = ({ result }: Production): boolean =>
    [...nodesOf(result!)].every(({ kind }) => kind !== 'var');
  const exact = alike.filter(
    (each) => isConstant(each) && equal(text.evaluate(each.result!, new Map()), wanted),
  );
  const heard = [
    ...parsed.toReversed(),
    ...productions.filter((each) => failed.some(({ clause }) => clause === each)),
  ];
  // Where two productions take the same bytes, the one that vdash does not know comes first.
  const own = heard
    .filter((each) => productions.includes(each))
    .sort((a, b) => +exact.includes(a) - +exact.includes(b));
  return [...new Set([...own, ...(exact.length > 0 ? exact : alike)])];
}

/** The grammars and defs that these productions use, and those that they use in turn, down to the grammars that have a reader. */
function partsUsed(
  text: Interpreter,
  productions: readonly Production[],
  names = new Set<string>(),
): Set<string> {
  for (const part of productions.flatMap((production) => [...nodesOf(production)])) {
    if ((part.kind !== 'grammar' && part.kind !== 'call') || !('name' in part) || names.has(part.name))
      continue;
    const inner = text.spec.grammars.get(part.name);
    if (inner !== undefined || part.kind === 'call') names.add(part.name);
    if (inner !== undefined && !readers.has(part.name)) partsUsed(text, inner.productions, names);
  }
  return names;
}

/** The stretches of the input, shortest first. Of a long one, only the short ones near its start. */
function* stretches(input: Input): Generator<Input> {
  for (let length = 1; length <= Math.min(input.length, searched); length++)
    for (let at = 0; at + length <= Math.min(input.length, 4 * searched); at++)
      yield input.slice(at, at + length);
}

/** `seen` holds the grammars that have been tried on as many bytes. */
export function explain(
  sides: Sides,
  grammar: string,
  whole: Input,
  seen: ReadonlySet<string> = new Set(),
): Finding {
  const { text } = sides;
  const input = shrink(sides, grammar, whole);
  const productions = suspects(sides, grammar, input);
  const used = partsUsed(text, productions);
  const bytes = Uint8Array.from(input);
  const heard = hear(text, () => text.parse(grammar, bytes));
  const inner = [...used].filter((name) => readers.has(name));
  const tried = new Set([...seen, `${grammar} ${input.length}`]);
  for (const stretch of stretches(input))
    for (const name of inner)
      if (!tried.has(`${name} ${stretch.length}`) && surely(() => differ(sides, name, stretch)))
        return explain(sides, name, stretch, tried);

  const expected = ours(sides, grammar, bytes);
  const { values, reached } = text.parse(grammar, bytes);
  const through = [
    ...heard.parsed.toReversed(),
    ...[...heard.failed, ...heard.calls].map(({ clause }) => clause),
  ];
  const names = [
    ...productions.map(({ name }) => name),
    ...[...used].filter((name) => !readers.has(name)),
    ...through.map(({ name }) => name),
  ];
  const [refuses, derives] = [expected instanceof Error, values.length > 0];
  const how = refuses
    ? 'derives bytes that vdash refuses'
    : derives
      ? 'gives another value than vdash'
      : 'does not derive bytes that vdash reads';
  return {
    names: [...new Set(names.length > 0 ? names : [grammar])],
    summary: `${names[0] ?? grammar} ${how}`,
    witness: {
      input: `${grammar} on ${input.length === 0 ? 'no bytes' : input.map(hex).join(' ')}`,
      vdash: expected instanceof Error ? `malformed: ${expected.message}` : showTerm(expected),
      text: derives
        ? values.map((value) => showTerm(value)).join(', or ')
        : `no derivation; it reads up to offset ${reached}`,
    },
  };
}
