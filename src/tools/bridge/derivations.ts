/**
 * The hint for sequences of instructions. Their rules (`seq`, `sub`, `frame`) may be applied anywhere and in any order,
 * so this proposes one order, the one that an operand stack suggests, and has the text check each step of it.
 *
 * It goes forward to give each instruction its least type at the operands that it finds, and then backward to join
 * these. If an instruction has no type there, the sequence has none.
 *
 * @module
 */
import { Undecided } from '../spectec/errors.js';
import type { Derivation, Interpreter } from '../spectec/interpreter.js';
import { isList, slice } from '../spectec/lists.js';
import { Struct, equal, term } from '../spectec/terms.js';
import type { Term } from '../spectec/terms.js';
import { argsOf, elementsOf } from './translation.js';

export const bot = term('BOT');

/** The text does not take a step of the proposed derivation. It may have another, so this is not a "no". */
export class Rejected extends Undecided {}

/** An instruction that is being typed, or the end of a sequence if `index` is its length. */
export interface Position {
  readonly instrs: Term;
  readonly index: number;
  readonly operands: readonly Term[];
}

interface Progress {
  /** Outermost first. */
  readonly open: Position[];
  /** Where the last sequence that had no type was given up. */
  refused: readonly Position[];
}

const progress = new WeakMap<Interpreter, Progress>();

export const progressOf = (text: Interpreter): Progress =>
  progress.get(text) ?? progress.set(text, { open: [], refused: [] }).get(text)!;

export const operandsAtHand = (text: Interpreter): readonly Term[] =>
  progressOf(text).open.at(-1)?.operands ?? [];

/** Asks with these operands at hand. */
export function at<T>(text: Interpreter, position: Position, ask: () => T): T {
  const { open } = progressOf(text);
  open.push(position);
  try {
    return ask();
  } finally {
    open.pop();
  }
}

type Types = readonly Term[];

const arrow = (params: Types, sets: Types, results: Types): Term => term('->', params, sets, results);

export function partsOf(instrtype: Term): { params: Types; sets: Types; results: Types } {
  const [params = [], sets = [], results = []] = argsOf(instrtype, '->', 3).map(elementsOf);
  return { params, sets, results };
}

const typeIn = ({ args }: Derivation): ReturnType<typeof partsOf> => partsOf(args.at(-1) ?? []);

const bots = (n: number): Term[] => new Array<Term>(n).fill(bot);

/** Code up to and including an instruction that never returns, and how many operands it takes from the one before. */
interface Stretch {
  taken: number;
}

interface Typed {
  readonly C: Term;
  readonly own: Derivation;
  /** The instruction alone, as a sequence, at its operands' types. */
  readonly fitted: Derivation;
  readonly beneath: Types;
  readonly stretch: Stretch;
  /** How many the stretch has taken by the end of this instruction. */
  readonly taken: number;
  /** What follows, if this never returns. */
  readonly leadsTo: Stretch | undefined;
}

export function sequenceTactic(
  text: Interpreter,
  many: string,
  one: string,
): (args: readonly Term[]) => Derivation | undefined {
  const framesFirst = text.spec.relations.get(many)?.rules.some(({ name }) => name === `${many}/instr`);

  return (args) => {
    const [store, [start = [], instrs = [], wanted = []]] = [args.slice(0, -3), args.slice(-3)];
    if (!isList<Term>(instrs)) return undefined;
    const attempt = (
      rule: string,
      C: Term,
      code: Term,
      type: Term,
      ...lemmas: Derivation[]
    ): Derivation | undefined => text.apply(`${many}/${rule}`, [...store, C, code, type], lemmas)[0];
    const rejected = (rule: string): never => {
      throw new Rejected(`${rule} does not apply where an operand stack suggests it`, rule);
    };
    const by = (...step: Parameters<typeof attempt>): Derivation =>
      attempt(...step) ?? rejected(`${many}/${step[0]}`);
    const subsumed = (d: Derivation, type: Term): Derivation | undefined =>
      equal(d.args.at(-1), type) ? d : attempt('sub', d.args.at(-3) ?? [], d.args.at(-2) ?? [], type, d);
    function framed(d: Derivation, beneath: Types): Derivation {
      const { params, sets, results } = typeIn(d);
      return beneath.length === 0
        ? d
        : by(
            'frame',
            d.args.at(-3) ?? [],
            d.args.at(-2) ?? [],
            arrow([...beneath, ...params], sets, [...beneath, ...results]),
            d,
          );
    }
    const nothing = (C: Term, stack: Types): Derivation =>
      framed(by('empty', C, [], arrow([], [], [])), stack);
    function after(C: Term, sets: Types): Term {
      const locals = C instanceof Struct ? C.fields.LOCALS : undefined;
      const types = sets.map((x) =>
        term(
          '',
          term('SET'),
          argsOf((isList<Term>(locals) && locals.at(Number(x))) || term('', bot, bot), '', 2)[1] ?? bot,
        ),
      );
      return sets.length === 0
        ? C
        : (text.call('$with_locals', [C, sets, types]) ?? rejected('$with_locals'));
    }
    function fit(C: Term, own: Derivation, operands: Types): Derivation | undefined {
      const [code, type, { sets, results }] = [own.args.slice(-2, -1), own.args.at(-1) ?? [], typeIn(own)];
      const alone = framesFirst
        ? by('instr', C, code, type, own)
        : by('seq', C, code, type, own, nothing(after(C, sets), results));
      return subsumed(alone, arrow(operands, sets, results));
    }

    const goal = partsOf(wanted);
    const typed: Typed[] = [];
    let [C, stack, stretch, unreachable]: [Term, Types, Stretch, boolean] = [
      start,
      goal.params,
      { taken: 0 },
      false,
    ];
    /** The top `n` operands. In unreachable code there are as many as are asked for. */
    const top = (n: number): Types => [
      ...bots(unreachable ? Math.max(n - stack.length, 0) : 0),
      ...stack.slice(Math.max(stack.length - n, 0)),
    ];
    function refuse(index: number): undefined {
      const here = progressOf(text);
      // A sequence within this instruction has already said where.
      if (
        here.refused[here.open.length]?.instrs !== instrs ||
        here.refused[here.open.length]?.index !== index
      )
        here.refused = [...here.open, { instrs, index, operands: stack }];
      return undefined;
    }

    for (let index = 0; index < instrs.length; index++) {
      const options = at(text, { instrs, index, operands: stack }, () =>
        text.solve(one, [...store, C, instrs.at(index), undefined]),
      )
        .map((own) => ({ own, ...typeIn(own) }))
        .sort((a, b) => a.params.length - b.params.length || a.results.length - b.results.length);
      const shortest = options.filter(({ params }) => params.length === options[0]?.params.length);
      const exact = shortest.filter(({ params }) => equal(params, top(params.length))).slice(0, 1);
      const fitting = (exact.length > 0 ? exact : options).flatMap((option) => {
        const fitted = fit(C, option.own, top(option.params.length));
        return fitted ? [{ ...option, fitted }] : [];
      });
      if (fitting.length === 0) return refuse(index);
      const least = fitting.reduce((a, b) =>
        !equal(a.results, b.results) && text.holds('Resulttype_sub', [C, b.results, a.results]) ? b : a,
      );
      const { own, fitted, params, sets, results } = least;
      const neverReturns = options.some(
        (other) => equal(other.params, params) && other.results.length > results.length,
      );
      const beneath = stack.slice(0, Math.max(stack.length - params.length, 0));
      stretch.taken += Math.max(params.length - stack.length, 0);
      const leadsTo = neverReturns ? { taken: 0 } : undefined;
      typed.push({ C, own, fitted, beneath, stretch, taken: stretch.taken, leadsTo });
      [C, stack, stretch] = [
        after(C, sets),
        leadsTo ? results : [...beneath, ...results],
        leadsTo ?? stretch,
      ];
      unreachable ||= neverReturns;
    }

    const last = top(Math.max(goal.results.length, stack.length));
    stretch.taken += last.length - stack.length;
    let rest = subsumed(nothing(C, last), arrow(last, [], goal.results));
    if (rest === undefined) return refuse(instrs.length);
    for (let index = typed.length, each; (each = typed[--index]);) {
      const { C, own, beneath, leadsTo } = each;
      let first = each.fitted;
      if (leadsTo === undefined)
        first = framed(first, [...bots(each.stretch.taken - each.taken), ...beneath]);
      else if (beneath.length + leadsTo.taken > 0) {
        const { params, sets, results } = typeIn(own);
        const whole = text.holds(one, [
          ...own.args.slice(0, -1),
          arrow([...beneath, ...params], sets, [...bots(leadsTo.taken), ...results]),
        ]);
        first = (whole && fit(C, whole, [...beneath, ...typeIn(first).params])) ?? rejected(own.rule.name);
      }
      const { params, sets } = typeIn(first);
      const allSets = [...sets, ...typeIn(rest).sets];
      rest = by(
        'seq',
        C,
        slice(instrs, index, instrs.length - index),
        arrow(params, allSets, goal.results),
        framesFirst ? first : own,
        rest,
      );
      if (goal.sets.length === 0)
        rest = subsumed(rest, arrow(params, [], goal.results)) ?? rejected(`${many}/sub`);
    }
    return subsumed(rest, wanted) ?? refuse(instrs.length);
  };
}
