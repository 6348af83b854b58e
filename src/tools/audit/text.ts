/**
 * The check of the text format: on the same source, a grammar of the text and vdash's lexer or parser give the same
 * value, or both refuse.
 *
 * @module
 */
import { MalformedError } from '../../syntax/errors.js';
import { parse } from '../../text/parse.js';
import { escapeUnprintable } from '../../text/strings.js';
import { contextOf, fieldsOf, parseText } from '../bridge/text-format.js';
import { argsOf } from '../bridge/translation.js';
import { name } from '../bridge/values.js';
import type { Interpreter } from '../spectec/interpreter.js';
import { repeat } from '../spectec/lists.js';
import { Struct, equal, showTerm, term } from '../spectec/terms.js';
import type { Term } from '../spectec/terms.js';
import { free } from '../spectec/traverse.js';
import { formatsOf } from './check.js';
import type { Check, Finding, Tally } from './check.js';
import { compareEach, hear, surely } from './hearing.js';
import type { Batch } from './text/batch.js';
import { instructionBatches, plainBatches } from './text/instructions.js';
import { moduleBatches } from './text/modules.js';
import { locals, surroundings, vdashReads } from './text/readers.js';
import { tokenBatches } from './text/tokens.js';

const placeholder = 'it is there to be typeset, and derives only the empty text';
const notRun = 'no module reaches it, so it is only run on one field, and its expansion is not compared';

const unchecked: Readonly<Record<string, string>> = {
  ...Object.fromEntries(['TuNplain', 'TsNplain', 'TfNplain', 'Teof'].map((each) => [each, placeholder])),
  ...Object.fromEntries(
    ['tag', 'global', 'mem', 'table', 'func'].map((kind) => [`Texport${kind}_/abbrev`, notRun]),
  ),
  'Tdatamem_/abbrev': notRun,
  'Telemtable_/abbrev': notRun,
  'Tplaininstr_/vec-narrow-i32x4': 'it has no productions',
  Tdecldots_: 'it is there to be typeset, and no grammar uses it',
  $dots: 'it is there to be typeset, and has no clauses',
};

/** The prose, and not the grammar, says that a block's empty or single result is no type use. */
const isAmbiguous = (grammar: string, source: string): boolean =>
  grammar === 'Tmodule' && /\b(?:block|loop|if|try_table)\b/.test(source);

/** The source without one group in parentheses, or one line. */
function* smaller(source: string): Generator<string> {
  const [opened, groups]: [number[], [number, number][]] = [[], []];
  for (const { 0: mark, index } of source.matchAll(/"(?:\\.|[^"\\])*"|[()]|(?<=\n)[^\n()"]+\n/g))
    if (mark === '(') opened.push(index);
    else groups.push([mark === ')' ? (opened.pop() ?? 0) : index, index + mark.length]);
  for (const [start, end] of groups.sort(([a, b], [c, d]) => d - c - (b - a)))
    yield source.slice(0, start) + source.slice(end);
}

/** The sources that are written out are small already. */
const [worthShrinking, mostTries] = [200, 25];

/** The size that an abbreviation gives a memory or a table is in a premise, which is evaluated by itself. */
function compareSize(
  text: Interpreter,
  tally: Tally,
  grammar: string,
  list: string,
  length: number,
  source: string,
): void {
  const [production] = text.spec.grammars.get(grammar)?.productions ?? [];
  const size = production?.premises.flatMap((premise) =>
    premise.kind === 'if' &&
    premise.condition.kind === 'binary' &&
    free(premise.condition.left).join() === 'n'
      ? [premise.condition.right]
      : [],
  )[0];
  if (production === undefined) return;
  const { mems, tables } = parse(source);
  const [expected, found] = [
    Number((mems[0] ?? tables[0])?.type.limits.min),
    size && text.evaluate(size, new Map([[list, repeat(0, length)]])),
  ];
  if (found === expected) return;
  tally.found({
    names: [production.name],
    summary: `${production.name} gives another size than vdash`,
    witness: {
      input: `${grammar} on a segment of length ${length}`,
      vdash: String(expected),
      text: showTerm(found),
    },
  });
}

export const checkText: Check = (sides, tally) => {
  const [{ text, proposals = [] }, added] = [sides, formatsOf(sides)];
  let context: Term | undefined;

  function parsed(grammar: string, source: string): readonly Term[] {
    if (grammar === '$ordered') {
      const decls = fieldsOf(source).flatMap((field) => parsed('Tdecl_', field).slice(0, 1));
      return text.call(grammar, [decls.map((pair) => argsOf(pair, '', 2)[0]!)]) === true ? [term('')] : [];
    }
    if (!grammar.endsWith('_')) return parseText(text, grammar, source).values;
    if (context === undefined) {
      const I = contextOf(text, surroundings);
      context =
        I instanceof Struct
          ? new Struct({ ...I.fields, LOCALS: locals.map((id) => (id ? [name.to(id)] : [])) })
          : I;
    }
    const { values } = parseText(text, grammar, source, [context]);
    // A field also yields the identifiers that it binds, which only a whole module shows.
    return grammar === 'Ttable_' || grammar === 'Telem_'
      ? values.map((pair) => argsOf(pair, '', 2)[0]!)
      : values;
  }

  function differ(grammar: string, source: string): boolean {
    const expected = vdashReads(grammar, source, added);
    if (expected === undefined) return false;
    const values = parsed(grammar, source);
    if (expected instanceof MalformedError) return values.length > 0;
    return (
      !values.some((value) => equal(value, expected)) || (values.length > 1 && !isAmbiguous(grammar, source))
    );
  }

  function shrink(grammar: string, whole: string): string {
    let [source, candidates] = [whole, smaller(whole)];
    for (
      let tries = 0, next;
      source.length > worthShrinking && tries < mostTries && !(next = candidates.next()).done;
      tries++
    ) {
      const candidate = next.value;
      if (surely(() => differ(grammar, candidate))) [source, candidates] = [candidate, smaller(candidate)];
    }
    return source;
  }

  function explain({ grammar, about }: Batch, whole: string): Finding {
    const source = grammar === 'Tmodule' ? shrink(grammar, whole) : whole;
    const [expected, values] = [vdashReads(grammar, source, added), parsed(grammar, source)];
    const heard = hear(text, () => parsed(grammar, source));
    const through = [
      ...heard.parsed.toReversed(),
      ...[...heard.failed, ...heard.calls].map(({ clause }) => clause),
    ];
    const how =
      expected instanceof MalformedError
        ? 'derives a text that vdash refuses'
        : values.length > 0
          ? 'gives another value than vdash'
          : 'does not derive a text that vdash reads';
    const unmet =
      values.length > 0
        ? []
        : heard.failed.flatMap(({ clause }) => ('relation' in clause ? clause.name : []));
    const names = [...new Set([...unmet, ...about, ...through.map((clause) => clause.name)])];
    return {
      names,
      summary: `${names[0]} ${how}`,
      witness: {
        input: `${grammar} on ${escapeUnprintable(grammar === 'Tmodule' ? source.replace(/\s+/g, ' ') : source) || 'the empty text'}`,
        vdash: expected instanceof MalformedError ? `malformed: ${expected.message}` : showTerm(expected),
        text: values.map((value) => showTerm(value)).join(', or ') || 'no derivation',
      },
    };
  }

  const { grammars, defs } = text.spec;
  const plain = grammars.get('Tplaininstr_')?.productions ?? [];

  function* casesOf(batches: readonly Batch[]): Generator<() => void> {
    for (const batch of batches)
      if (grammars.has(batch.grammar) || defs.has(batch.grammar))
        yield () =>
          compareEach(
            tally,
            batch.sources(),
            (source) => differ(batch.grammar, source),
            (source) => explain(batch, source),
          );
  }

  return {
    *proposed() {
      for (const { definitions, forms = [], sources = [] } of proposals) {
        const own = plain.filter(({ name }) => Object.hasOwn(definitions, name));
        yield* casesOf([
          ...plainBatches(
            own,
            forms.map(({ row }) => row),
          ),
          ...sources,
        ]);
      }
    },
    *fixed() {
      yield () => Object.entries(unchecked).forEach(([definition, why]) => tally.unchecked(definition, why));
      yield* casesOf([...tokenBatches, ...instructionBatches, ...plainBatches(plain), ...moduleBatches]);
      for (const n of [0, 1, 2 ** 16, 2 ** 16 + 1])
        yield () => compareSize(text, tally, 'Tdatamem_', 'b', n, `(memory (data "${'a'.repeat(n)}"))`);
      yield () => compareSize(text, tally, 'Telemtable_', 'e', 2, '(table funcref (elem 0 0))');
    },
  };
};
