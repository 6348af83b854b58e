/**
 * The instructions of a text that vdash does not know, as rows of the instruction table. The binary grammar gives each
 * its opcode and immediates, and the text grammar its mnemonic. Each is a kind of its own, named by that mnemonic, even
 * where the text has it as one more operator of an old instruction: so none of vdash's rules ever meets one.
 *
 * @module
 */
import { standardRules } from '../../../execution/book.js';
import { defineRow, draftOf, finished, instructionTable, rowOf } from '../../../syntax/instruction-table.js';
import type { Arity, Immediate, Row } from '../../../syntax/instruction-table.js';
import { typingEntry } from '../../../validation/prepared.js';
import type { Clause, Exp, Production, Spec, Sym } from '../../spectec/core.js';
import { Undecided } from '../../spectec/errors.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import { equal, showTerm, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { bare, free, within } from '../../spectec/traverse.js';
import { instr, translateBy } from '../instructions.js';
import type { AddedForm } from '../instructions.js';
import { Untranslatable, argsOf, refuse } from '../translation.js';
import { heaptype, storagetype } from '../types.js';
import { immediatesOf, slotOf } from './immediates.js';
import type { BoundImmediate } from './immediates.js';

export interface AddedInstruction extends AddedForm {
  /** Its constructor in the text. */
  readonly tag: string;
  /** The fragments of the two grammars that have it. */
  readonly fragments: readonly string[];
}

/** An instruction of which no row can be made. */
export interface LeftOut {
  readonly name: string;
  readonly fragment: string;
  readonly why: string;
}

export interface Additions {
  readonly added: readonly AddedInstruction[];
  readonly leftOut: readonly LeftOut[];
  /** The syntaxes that list something of an added instruction, and nothing that no row has. */
  readonly syntaxes: ReadonlySet<string>;
  /** The fragments of grammars that have added instructions and nothing else. */
  readonly fragments: ReadonlySet<string>;
}

export const noAdditions: Additions = { added: [], leftOut: [], syntaxes: new Set(), fragments: new Set() };

/** Says why a production cannot be a row. */
class NoRow extends Error {}

function giveUp(why: string): never {
  throw new NoRow(why);
}

type Producing = Production & { readonly result: Exp };

const productionsOf = (spec: Spec, grammar: string): Producing[] =>
  spec.grammars.get(grammar)?.productions.filter((each): each is Producing => each.result !== undefined) ??
  [];

const symbolsOf = ({ symbol }: Production): readonly Sym[] =>
  symbol.kind === 'sequence' ? symbol.symbols : [symbol];

const tagsIn = (exp: Exp): string[] => within(exp).flatMap((each) => (each.kind === 'case' ? each.tag : []));

/** A clause with the variables of `clause`, that matches these patterns. */
const matching = (clause: Clause, ...head: Exp[]): Clause => ({ ...clause, head, premises: [] });

/** The opcode that a production begins with, and the symbols that follow it. */
function opcodeOf(text: Interpreter, production: Production) {
  const [first, second, ...rest] = symbolsOf(production);
  const constant = (exp: Exp): unknown => (free(exp).length === 0 ? text.evaluate(exp) : undefined);
  const byte = (symbol: Sym | undefined): unknown =>
    symbol?.kind === 'range' && constant(symbol.low) === constant(symbol.high) && constant(symbol.low);
  const lead = byte(first);
  const next =
    second?.kind === 'bind' && slotOf(second).kind === 'u32' ? constant(second.pattern) : byte(second);
  if (typeof lead !== 'number') return giveUp('its encoding does not begin with an opcode');
  return typeof next === 'number' && (second?.kind === 'bind' || next < 0x80)
    ? { prefix: lead, opcode: next, rest }
    : { prefix: undefined, opcode: lead, rest: second ? [second, ...rest] : [] };
}

function isTranslated(translate: () => unknown): boolean {
  try {
    return translate() !== undefined;
  } catch (error) {
    if (error instanceof Untranslatable) return false;
    throw error;
  }
}

const casesOf = (spec: Spec, syntax: string) =>
  spec.syntaxes.get(syntax)?.instances.flatMap(({ body }) => (body.kind === 'variant' ? body.cases : [])) ??
  [];

/** The text's value types and heap types that vdash lacks. */
const newTypes = (spec: Spec): string[] =>
  ['valtype', 'packtype', 'absheaptype']
    .flatMap((syntax) => casesOf(spec, syntax))
    .flatMap(({ tag, notation }) => (notation.length === 1 ? tag : []))
    .filter((tag) => ![storagetype, heaptype].some(({ from }) => isTranslated(() => from(term(tag)))));

interface Spelling {
  readonly mnemonic: string;
  readonly fragment?: string;
  readonly inText?: readonly Immediate[];
  /** The natural alignment of its memory argument, in bits. */
  readonly size?: number;
}

/** How the text format writes `sample`. Without a production for it, its atoms are its mnemonic. */
function spellingOf(
  text: Interpreter,
  sample: Term,
  tags: string[],
  all: readonly BoundImmediate[],
): Spelling {
  for (const production of productionsOf(text.spec, 'Tplaininstr_')) {
    if (tagsIn(production.result)[0] !== tags[0]) continue;
    const bindings = text.matches(matching(production, production.result), [sample]);
    if (bindings === undefined) continue;
    const [keyword, ...symbols] = symbolsOf(production);
    if (keyword?.kind !== 'text' || production.premises.length > 0)
      giveUp('its text form is more than a mnemonic and immediates');
    const inText: Immediate[] = [];
    let size: number | undefined;
    const slots = symbols.map(slotOf);
    for (const [i, { kind, pattern, arg }] of slots.entries()) {
      // The binary format has the memory's index inside the memory argument.
      if (kind === 'memidx' && slots[i + 1]?.kind === 'memarg') continue;
      const value = text.evaluate(pattern, bindings);
      const isIt = (each: BoundImmediate): boolean =>
        each.kind === kind && equal(kind === 'memarg' ? argsOf(each.sample, '', 2)[1] : each.sample, value);
      inText.push(all.find(isIt) ?? giveUp(`its text form has a ${kind} that its encoding lacks`));
      if (kind === 'memarg' && arg) size = 8 * Number(text.evaluate(arg));
    }
    if (inText.length !== all.length) giveUp('its text form lacks an immediate of its encoding');
    const optional = inText.map(({ kind }) => kind === 'memidx' || kind === 'tableidx');
    if (optional.some((is, i) => is && optional[i - 1] === false))
      giveUp('its text form has a table or memory index after another immediate');
    return { mnemonic: keyword.text, fragment: production.name, inText, size };
  }
  return { mnemonic: (showTerm(sample).match(/[\w.]+/g) ?? []).join('.').toLowerCase() };
}

/** The conclusions of the typing rules for `sample`, each as its type. */
const typesOf = (text: Interpreter, sample: Term): Exp[] =>
  (text.spec.relations.get('Instr_ok')?.rules ?? []).flatMap((rule) => {
    const [, subject, type] = rule.head;
    return subject && type && text.matches(matching(rule, subject), [sample]) ? bare(type) : [];
  });

/** The operands and results that a type names one by one. */
function arityOf(type: Exp | undefined): Arity {
  const [params, , results] = type?.kind === 'case' ? type.args.map(bare) : [];
  const count = (ts: Exp | undefined): number =>
    ts?.kind === 'list' ? ts.parts.filter(({ spliced }) => !spliced).length : 0;
  return [count(params), count(results)];
}

const isTaken = (mnemonic: string, others: readonly Row[]): boolean =>
  typingEntry(mnemonic) in standardRules ||
  ['val', 'trap', 'end'].includes(mnemonic) ||
  [...instructionTable, ...others].some((row) => row.mnemonic === mnemonic);

/** Nothing if vdash knows the instruction. */
function addedBy(
  text: Interpreter,
  production: Producing,
  others: readonly Row[],
): AddedInstruction | undefined {
  const { result } = production;
  const tags = tagsIn(result);
  const { prefix, opcode, rest } = opcodeOf(text, production);
  const immediates = immediatesOf(rest);
  if (typeof immediates === 'string' || production.premises.length > 0) {
    const isOld = ({ fixed, ...row }: Row): boolean =>
      row.prefix === prefix && row.opcode === opcode && fixed.op.toUpperCase() === tags[0];
    if (instructionTable.some(isOld)) return undefined;
    if (typeof immediates !== 'string') giveUp('its encoding has a side condition');
    const isBlock = rest.some((symbol) => /^(blocktype|instr\*|expr)$/.test(slotOf(symbol).kind));
    giveUp(isBlock ? 'it is a block' : `it has a new kind of immediate, ${immediates}`);
  }
  const writing = matching(production, ...immediates.map(({ pattern }) => pattern));
  const reading = matching(production, result);
  function termOf(values: readonly Term[]): Term | undefined {
    const bindings = values.length === 0 ? new Map() : text.matches(writing, values);
    return bindings && text.evaluate(result, bindings);
  }
  const sample = termOf(immediates.map((each) => each.sample)) ?? giveUp('its encoding gives no instruction');
  if (isTranslated(() => rowOf(instr.from(sample)))) return undefined;

  const types = typesOf(text, sample);
  const newType = newTypes(text.spec).find((tag) => [...tags, ...types.flatMap(tagsIn)].includes(tag));
  if (newType !== undefined) giveUp(`it has a new kind of value type, ${newType}`);
  const { mnemonic, fragment, inText, size } = spellingOf(text, sample, tags, immediates);
  const old = instructionTable.find((row) => row.prefix === prefix && row.opcode === opcode);
  if (old && fragment === undefined) giveUp(`it has the opcode of ${old.mnemonic}, and no text form`);
  if (isTaken(mnemonic, others)) giveUp(`its mnemonic ${mnemonic} is taken`);
  const fields = size === undefined ? {} : { size };
  const row = defineRow({ mnemonic, prefix, opcode, arity: arityOf(types[0]), immediates, inText, fields });
  const [tag = ''] = tags;
  const form: AddedInstruction = {
    row,
    tag,
    fragments: [production.name, ...(fragment === undefined ? [] : [fragment])],
    to: (given) => termOf(immediates.map(({ argument }) => argument.to(given))) ?? refuse('instr', mnemonic),
    from(t) {
      const bindings = text.matches(reading, [t]);
      if (bindings === undefined) return undefined;
      const draft = draftOf(row.fixed);
      for (const { argument, pattern } of immediates)
        argument.fill(draft, text.evaluate(pattern, bindings) ?? refuse('instr', t));
      return finished(draft);
    },
  };
  translateBy(form);
  return form;
}

/** See {@link Additions.syntaxes}. `made` are the productions that have a row, and `fresh` those of them that are added. */
function syntaxesOf(spec: Spec, made: readonly Producing[], fresh: readonly Producing[]): Set<string> {
  const [all, added] = [made, fresh].map((some) => new Set(some.flatMap(({ result }) => tagsIn(result))));
  const cases = [...spec.syntaxes.keys()].flatMap((syntax) => casesOf(spec, syntax));
  const lacking = new Set(cases.flatMap(({ tag, listedIn }) => (all!.has(tag) ? [] : listedIn)));
  return new Set(
    cases.flatMap(({ tag, listedIn }) => (added!.has(tag) && !lacking.has(listedIn) ? listedIn : [])),
  );
}

export function additionsOf(text: Interpreter): Additions {
  const added: AddedInstruction[] = [];
  const leftOut: LeftOut[] = [];
  const [made, fresh]: [Producing[], Producing[]] = [[], []];
  const nameOf = ({ text }: Production): string => /=>\s*(.*?)\s*(?:--|$)/s.exec(text)?.[1] ?? text;
  const failed = new Set<string | undefined>();
  for (const production of productionsOf(text.spec, 'Binstr')) {
    try {
      const form = addedBy(text, production, added.map(({ row }) => row)); // prettier-ignore
      made.push(production);
      if (form === undefined) continue;
      added.push(form);
      fresh.push(production);
    } catch (error) {
      if (!(error instanceof NoRow || error instanceof Undecided)) throw error;
      leftOut.push({ name: nameOf(production), fragment: production.name, why: error.message });
      failed.add(tagsIn(production.result)[0]);
    }
  }
  const mnemonics = new Set([...instructionTable, ...added.map(({ row }) => row)].map((row) => row.mnemonic));
  for (const production of productionsOf(text.spec, 'Tplaininstr_')) {
    const [keyword] = symbolsOf(production);
    if (keyword?.kind === 'text' && !mnemonics.has(keyword.text) && !failed.has(tagsIn(production.result)[0]))
      leftOut.push({ name: keyword.text, fragment: production.name, why: 'it has no encoding of its own' });
  }
  const uses = added.flatMap(({ fragments }) => fragments);
  const all = ['Binstr', 'Tplaininstr_'].flatMap((grammar) =>
    productionsOf(text.spec, grammar).map(({ name }) => name),
  );
  const count = (names: readonly string[], name: string): number =>
    names.filter((each) => each === name).length;
  const fragments = new Set(uses.filter((name) => count(uses, name) === count(all, name)));
  return { added, leftOut, syntaxes: syntaxesOf(text.spec, made, fresh), fragments };
}
