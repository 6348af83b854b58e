/**
 * Whether vdash has done what a step of the text does: to the instructions, to the locals and to the store.
 *
 * @module
 */
import type { Machine } from '../../../execution/machine/machine.js';
import type { Frame, Unboxed } from '../../../execution/machine/stack.js';
import type { StoreChange } from '../../../execution/observer.js';
import { showAddress } from '../../../execution/show.js';
import { addressOf, registryOf } from '../../bridge/execution/addresses.js';
import { enclosures, windowTerms } from '../../bridge/execution/configurations.js';
import { asList, fieldOf } from '../../bridge/execution/difference.js';
import type { Difference, Write } from '../../bridge/execution/difference.js';
import type { Reduct } from '../../bridge/execution/redexes.js';
import { frameTerm, instanceTerm } from '../../bridge/execution/store.js';
import { isList, slice, view } from '../../spectec/lists.js';
import type { List } from '../../spectec/lists.js';
import { Case, Struct, equal, showTerm, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';

/** How many operands are watched for being left alone. */
const watchedOperands = 16;

/** What the machine held before a step, and what has been heard since. */
export class Before {
  readonly changes: StoreChange[] = [];
  readonly frame: Frame;
  readonly locals: readonly (Unboxed | undefined)[];
  readonly #from: number;
  readonly #operands: readonly Unboxed[];

  constructor({ frame, operands, height }: Machine) {
    this.frame = frame;
    this.locals = frame.locals.slice();
    this.#from = Math.max(0, height - watchedOperands);
    this.#operands = operands.slice(this.#from, height);
  }

  /** Whether the operands below `height` are the same as they were. */
  keepsOperands(m: Machine, height: number): boolean {
    return this.#operands.every(
      (value, i) => this.#from + i >= height || value === m.operands[this.#from + i],
    );
  }
}

/** Of a longer list, this many elements are compared at each end. */
const compared = 70_000;

function sameList(a: List<Term>, b: List<Term>): boolean {
  if (a.length !== b.length || a.length <= 2 * compared) return equal(a, b);
  return [0, a.length - compared].every((from) => equal(slice(a, from, compared), slice(b, from, compared)));
}

/** The first field in which two records differ. */
export function differingField(a: Struct, b: Struct, except?: string): string | undefined {
  return Object.keys({ ...a.fields, ...b.fields }).find((name) => {
    const [x, y] = [a.fields[name], b.fields[name]];
    return name !== except && !(isList<Term>(x) && isList<Term>(y) ? sameList(x, y) : equal(x, y));
  });
}

function holds({ inst, field, value, stretches }: Write): boolean {
  const now = fieldOf(instanceTerm(inst), field);
  if (!isList<Term>(value)) return equal(now, value);
  const list = asList(now);
  return (
    list.length === value.length &&
    stretches.every(({ at, elements }) => sameList(slice(list, at, elements.length), elements))
  );
}

/** Whether a change of vdash's lies within the text's, or has changed nothing. */
function isCovered(change: StoreChange, { writes, allocations }: Difference): boolean {
  const own = writes.filter(({ inst }) => inst === change.inst);
  const within = (from: number, length: number): boolean =>
    Array.from({ length }, (_, i) => from + i).every((i) =>
      own.some(({ stretches }) => stretches.some(({ at, elements }) => at <= i && i < at + elements.length)),
    );
  const was = (field: object): boolean =>
    equal(instanceTerm(change.inst), instanceTerm({ ...change.inst, ...field }));
  switch (change.kind) {
    case 'allocated':
      return allocations.some(
        ({ kind, address }) => kind === change.inst.kind && address === change.inst.address,
      );
    case 'mem':
      return within(change.offset, change.length);
    case 'table':
      return within(change.index, 1) || change.before === change.inst.refs[change.index];
    case 'field':
      return within(change.index, 1) || change.before === change.inst.fields[change.index];
    case 'global':
      return own.length > 0 || was({ value: change.before });
    case 'elem':
      return own.length > 0 || was({ refs: change.before });
    case 'data':
      return own.length > 0 || was({ bytes: change.before });
    default:
      return own.length > 0 || was({ type: change.before });
  }
}

function sameStore(m: Machine, changes: readonly StoreChange[], difference: Difference): boolean {
  for (const { inst } of changes) addressOf(inst);
  const { find } = registryOf(m.store);
  return (
    difference.writes.every(holds) &&
    changes.every((change) => isCovered(change, difference)) &&
    difference.allocations.every(({ kind, address, inst }) => {
      const made = find(kind, address);
      return made !== undefined && differingField(instanceTerm(made), inst) === undefined;
    })
  );
}

function sameLocals(before: Before, { redex, locals }: Reduct): boolean {
  const { frame } = redex.control;
  const isSet = (x: number): boolean =>
    locals.some(({ at, elements }) => at <= x && x < at + elements.length);
  if (frame === before.frame && !frame.locals.every((value, x) => value === before.locals[x] || isSet(x)))
    return false;
  return locals.every(({ at, elements }) =>
    equal(slice(asList(fieldOf(frameTerm(frame), 'LOCALS')), at, elements.length), elements),
  );
}

/** Whether the machine has come to the state that the text's step has, whatever its instructions. */
export const sameState = (m: Machine, before: Before, reduct: Reduct): boolean =>
  before.keepsOperands(m, reduct.redex.from) &&
  sameLocals(before, reduct) &&
  sameStore(m, before.changes, reduct.difference);

export const sameResult = (m: Machine, before: Before, reduct: Reduct): boolean =>
  equal(windowTerms(m, reduct.redex), reduct.instrs) && sameState(m, before, reduct);

/** A frame is shown without its module, which would leave no room for the instructions. */
function abridged(t: Term): Term {
  if (!(t instanceof Case) || !Object.values<unknown>(enclosures).includes(t.tag)) return t;
  const [n = 0, held = [], inside] = t.args;
  const shown = held instanceof Struct ? new Struct({ LOCALS: fieldOf(held, 'LOCALS') }) : held;
  return term(t.tag, n, shown, abridgedAll(asList(inside)));
}

const abridgedAll = (instrs: List<Term>): List<Term> =>
  view({ at: (i) => abridged(instrs.at(i)!) }, instrs.length);

export const showInstrs = (instrs: List<Term>): string =>
  instrs.length === 0 ? 'eps' : showTerm(abridgedAll(instrs)).slice(1, -1);

function showWrite({ inst, field, value, stretches }: Write): string {
  const place = `${showAddress(inst)}.${field}`;
  if (!isList(value)) return `${place} = ${showTerm(value, 100)}`;
  const parts = stretches.map(
    ({ at, elements }) => `[${at} : ${elements.length}] = ${showTerm(elements, 100)}`,
  );
  return `${place}${parts.join(', ')} of length ${value.length}`;
}

export function showReduct({ rule, instrs, locals, difference }: Reduct): string {
  return [
    `${rule}: ${showInstrs(instrs)}`,
    ...locals.map(({ at, elements }) => `local ${at} = ${showTerm(elements.at(0), 100)}`),
    ...difference.writes.map(showWrite),
    ...difference.allocations.map(
      ({ kind, address, inst }) => `new ${kind} @${address} = ${showTerm(inst, 200)}`,
    ),
  ].join('; ');
}

function showChange(change: StoreChange): string {
  const { inst } = change;
  const now = instanceTerm(inst);
  const list = Object.values(now.fields).find((field) => isList<Term>(field));
  const [at, length] =
    change.kind === 'mem' ? [change.offset, change.length] : 'index' in change ? [change.index, 1] : [];
  if (at !== undefined && length !== undefined && list !== undefined)
    return `${showAddress(inst)}[${at} : ${length}] = ${showTerm(slice(list, at, length), 100)}`;
  return `${change.kind === 'allocated' ? 'new ' : ''}${showAddress(inst)} = ${showTerm(now, 200)}`;
}

/** What vdash's step has made of `instrs`, and of the state. */
export function showStep(
  rule: string,
  instrs: readonly Term[] | undefined,
  { frame, locals, changes }: Before,
): string {
  const now = asList(fieldOf(frameTerm(frame), 'LOCALS'));
  return [
    `${rule}: ${instrs === undefined ? 'a step that takes more than this redex' : showInstrs(instrs)}`,
    ...locals.flatMap((value, x) =>
      value === frame.locals[x] ? [] : `local ${x} = ${showTerm(now.at(x), 100)}`,
    ),
    ...changes.map(showChange),
  ].join('; ');
}
