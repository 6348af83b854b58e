/**
 * The immediates that an added instruction may have: those of 3.0's grammars that the instruction table has a kind for.
 *
 * @module
 */
import type { Draft, Immediate, ImmediateKind } from '../../../syntax/instruction-table.js';
import type { Exp, Sym } from '../../spectec/core.js';
import { Struct, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { bare } from '../../spectec/traverse.js';
import { field, memarg } from '../instructions.js';
import type { Argument } from '../instructions.js';
import { argsOf, listOf } from '../translation.js';
import { heaptype } from '../types.js';
import { f32, f64, i32, i64, u32, u8 } from '../values.js';

/** A symbol of a production that stands for an immediate, such as `x:Bmemidx`. */
export interface Slot {
  /** The grammar's name without the letter of its format, or else the table's word for a list. */
  readonly kind: string;
  readonly pattern: Exp;
  /** The grammar's first argument, which for a memory argument is its natural alignment. */
  readonly arg?: Exp;
}

const isSixteen = (count: Exp | undefined): boolean => {
  const exp = count && bare(count);
  return exp?.kind === 'literal' && exp.value === 16;
};

function kindOf(symbol: Sym): string {
  if (symbol.kind === 'iterate') {
    const [element, { count }] = [kindOf(symbol.body), symbol.iteration];
    if (element === 'laneidx' && isSixteen(count)) return 'lanes';
    return element === 'labelidx' && count === undefined ? 'labels' : `${element}*`;
  }
  if (symbol.kind !== 'grammar') return symbol.kind === 'bind' ? kindOf(symbol.symbol) : 'constant';
  const [arg] = symbol.args;
  if (symbol.name === 'Blist' && arg?.kind === 'grammar')
    return kindOf({ kind: 'iterate', body: arg.symbol, iteration: { kind: '*', over: [] } });
  return symbol.name.replace(/^.|_+$/g, '');
}

function patternOf(symbol: Sym): Exp | undefined {
  if (symbol.kind === 'bind') return symbol.pattern;
  const body = symbol.kind === 'iterate' ? patternOf(symbol.body) : undefined;
  return symbol.kind === 'iterate' && body
    ? { kind: 'iterate', body, iteration: symbol.iteration }
    : undefined;
}

export function slotOf(symbol: Sym): Slot {
  const inner = symbol.kind === 'bind' ? symbol.symbol : symbol;
  const [pattern, arg] = [patternOf(symbol), inner.kind === 'grammar' ? inner.args[0] : undefined];
  if (pattern === undefined) return { kind: 'constant', pattern: { kind: 'literal', value: 0 } };
  // Only a memory argument's is read, and that is a number.
  return { kind: kindOf(symbol), pattern, arg: arg as Exp | undefined };
}

const mem = field('mem', u32);

/** The attribute of `Bmemarg`. */
const memidxop: Argument = {
  to: (instr) => term('', mem.to(instr), memarg.to(instr)),
  fill(instr, t) {
    const [x, ao] = argsOf(t, '', 2);
    mem.fill(instr, x!);
    memarg.fill(instr, ao!);
  },
};

interface Kind {
  /** Its usual field, and that of a second one. */
  readonly fields: readonly string[];
  argument(name: string): Argument;
  /** A value for the immediate in place `i`, unlike that of any other place. */
  sample(i: number): Term;
}

const index = (...fields: string[]): Kind => ({
  fields,
  argument: (name) => field(name, u32),
  sample: (i) => i + 1,
});

// prettier-ignore
const kinds: Readonly<Partial<Record<ImmediateKind, Kind>>> = {
  typeidx: index('typeIdx', 'sourceTypeIdx'), tableidx: index('table', 'sourceTable'), memidx: index('mem', 'sourceMem'),
  funcidx: index('func'), globalidx: index('global'), tagidx: index('tag'), elemidx: index('elem'), dataidx: index('data'),
  localidx: index('local'), labelidx: index('label'), fieldidx: index('field'), laneidx: index('lane'), u32: index('count'),
  labels: { fields: ['labels'], argument: (name) => field(name, listOf(u32)), sample: (i) => [i + 1] },
  lanes: { fields: ['lanes'], argument: (name) => field(name, listOf(u8)), sample: (i) => Array<Term>(16).fill(i + 1) },
  heaptype: { fields: ['heap'], argument: (name) => field(name, heaptype), sample: (i) => heaptype.to(i + 1) },
  memarg: { fields: ['memarg'], argument: () => memidxop, sample: (i) => term('', i + 1, new Struct({ ALIGN: 0, OFFSET: 0 })) },
  i32: { fields: ['value'], argument: (name) => field(name, i32), sample: (i) => i + 1 },
  i64: { fields: ['value'], argument: (name) => field(name, i64), sample: (i) => i + 1 },
  f32: { fields: ['value'], argument: (name) => field(name, f32), sample: (i) => f32.to(i + 1) },
  f64: { fields: ['value'], argument: (name) => field(name, f64), sample: (i) => f64.to(i + 1) },
};

const isKind = (kind: string): kind is ImmediateKind => Object.hasOwn(kinds, kind);

/** An immediate of a row, with its place in a binary production. */
export interface BoundImmediate extends Immediate {
  readonly pattern: Exp;
  readonly argument: Argument;
  readonly sample: Term;
}

/** The immediates that these symbols stand for, or the name of the first kind that the table lacks. */
export function immediatesOf(symbols: readonly Sym[]): BoundImmediate[] | string {
  const all: BoundImmediate[] = [];
  const taken: Draft = {};
  for (const [i, { kind, pattern }] of symbols.map(slotOf).entries()) {
    if (!isKind(kind)) return kind;
    const { fields, argument, sample } = kinds[kind]!;
    const hasMemarg = symbols.some((symbol) => kindOf(symbol) === 'memarg');
    if (kind === 'memarg' && 'memarg' in taken) return 'second memarg';
    const name =
      fields.find((each) => !(each in taken) && !(each === 'mem' && hasMemarg)) ?? `${fields[0]}${i}`;
    taken[name] = true;
    all.push({ field: name, kind, pattern, argument: argument(name), sample: sample(i) });
  }
  return all;
}
