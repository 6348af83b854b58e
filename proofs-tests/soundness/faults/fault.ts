/** What a planted fault is, and short ways to write one. Each makes an amendment of one entry. */
import type { Amendment, RuleBook } from '../../../src/execution/book.js';
import type { Components, Context } from '../../../src/validation/context.js';

export interface Fault {
  readonly family: string;
  /** The rule or function of the standard that is changed. */
  readonly rule: string;
  /** Which of that rule's premises it is, from 1. Only those of the matching chapter are counted. */
  readonly premise?: number;
  readonly change: string;
  /** Whether type safety is lost, or survives, or else why nothing changes at all. */
  readonly effect: 'unsound' | 'differs' | { readonly nothing: string };
  readonly amendment: Amendment;
}

/** `rule` is a name, which may end in `#` and the number of a premise. */
type Row = readonly [rule: string, change: string, effect: Fault['effect'], amendment: Amendment];

export const family = (name: string, rows: readonly Row[]): Fault[] =>
  rows.map(([target, change, effect, amendment]) => {
    const [rule, premise] = target.split('#');
    return { family: name, rule, premise: premise ? Number(premise) : undefined, change, effect, amendment };
  });

export const nameOf = ({ rule, change }: Fault): string => `${rule}: ${change}`;

type Entry = keyof RuleBook;

/** The entry, given the standard's own first. */
export const wrap =
  (entry: Entry, replacement): Amendment =>
  (standard) => ({ [entry]: (...args) => replacement(standard[entry], ...args) });

/** A judgment of matching that also holds where `extra` does. */
export const also = (entry: Entry, extra: (C: Context, a, b) => boolean): Amendment =>
  wrap(entry, (standard, C, a, b) => extra(C, a, b) || standard(C, a, b));

/** A typing rule without its premises of one judgment. */
export const assuming = (entry: Entry, judgment: Entry): Amendment =>
  wrap(entry, (standard, C, ...subject) => {
    const rules = Object.create(C.rules, { [judgment]: { value: () => true } });
    return standard(Object.assign(C.with({}), { rules }), ...subject);
  });

/** A typing rule that is misinformed about its context. */
export const seeing = (entry: Entry, changes: (C: Context) => Partial<Components>): Amendment =>
  wrap(entry, (standard, C, ...subject) => standard(C.with(changes(C)), ...subject));

/** A typing rule that yields another type. */
export const yielding = (entry: Entry, change): Amendment =>
  wrap(entry, (standard, C, instr, operands) => {
    const typing = standard(C, instr, operands);
    return { ...typing, ...change(typing, instr, C) };
  });

/** A reduction that takes its instruction for another. */
export const mistaking = (entry: Entry, change): Amendment =>
  wrap(entry, (standard, instr, site) => standard({ ...instr, ...change(instr) }, site));

/** A reduction, given the machine and the standard's own step to take. */
export const stepping = (entry: Entry, step): Amendment =>
  wrap(entry, (standard, instr, site) => {
    const reduction = standard(instr, site);
    return (m) => step(m, () => reduction(m), instr, site);
  });

/** A reduction that finds its operands tampered with. */
export const before = (entry: Entry, tamper): Amendment =>
  stepping(entry, (m, step, instr, site) => {
    tamper(m, instr, site);
    return step();
  });

/** A reduction that goes on to do more where it has taken `rule`. */
export const after = (entry: Entry, rule: string, more): Amendment =>
  stepping(entry, (m, step, instr, site) => {
    const taken = step();
    if (taken === rule) more(m, instr, site);
    return taken;
  });

/** Exchanges the two operands on top. */
export function swap(m) {
  for (const slot of [m.popSlot(), m.popSlot()]) m.pushSlot(slot);
}
