/**
 * Derivations with the context and the subject of each goal, and with each definition of a module left underived until
 * someone asks. The rules know of neither: this book stands around them, as the one that announces goals does.
 *
 * @module
 */
import type { Instr, Op } from '../../../syntax/instructions.js';
import type { NameMap } from '../../../syntax/modules.js';
import { standardValidationRules } from '../../../validation/book.js';
import { Context } from '../../../validation/context.js';
import type { Operands } from '../../../validation/instructions/typing.js';
import type { Goal, JudgmentObserver } from '../../../validation/observer.js';
import { PreparedBook } from '../../../validation/prepared.js';
import type { ValidationRules } from '../../../validation/signatures.js';
import { isJudgment, showGoal } from '../../../validation/subjects.js';
import { attempt } from './unit.js';

export interface Heard {
  readonly goal: Goal;
  holds: boolean;
  context: ContextCopy;
  /** What the judgment was given after the context. */
  subject: readonly unknown[];
  readonly premises: Heard[];
  /** Present if its premises have been left out. It gives the same goal with them. */
  derive?: () => Heard | undefined;
}

/** A context as it was at one moment. Validation changes some of its lists in place, and only lengthens others. */
export interface ContextCopy extends Pick<Context, 'labels' | 'locals'> {
  readonly C: Context;
  readonly typeCount: number;
  readonly globalCount: number;
  /** The types of a group that is being checked are taken out again afterwards. */
  readonly types: Context['types'];
}

const deferred = new Set(['Type_ok', 'Import_ok', 'Global_ok', 'Func_ok', 'Data_ok', 'Elem_ok', 'Export_ok']);

type Entry = (C: Context, ...subject: unknown[]) => unknown;

/** A wrapper passes on what it is given, and so has the type of the entry that it wraps. */
const entriesOf = (rules: ValidationRules) => rules as unknown as Readonly<Record<string, Entry>>;

function copyOf(C: Context, last: ContextCopy | undefined, defers: boolean): ContextCopy {
  const { labels, locals, types } = C;
  const hasLabels = last?.labels.length === labels.length && last.labels.at(-1) === labels.at(-1);
  const hasLocals =
    last?.locals.length === locals.length && last.locals.every((each, x) => each === locals[x]);
  const hasTypes = last?.C.types === types && last.typeCount === types.length;
  return {
    C,
    labels: hasLabels ? last.labels : labels.slice(),
    locals: hasLocals ? last.locals : locals.slice(),
    // Between definitions the list only grows, and a copy for each would take quadratic time.
    types: hasTypes ? last.types : defers ? types : types.slice(),
    typeCount: types.length,
    globalCount: C.globals.length,
  };
}

class Recorder implements JudgmentObserver {
  readonly roots: Heard[] = [];
  /** Whether the definitions that hold are left underived. */
  defers: boolean;
  /** Whether all of them are known to hold. */
  readonly isValid: boolean;
  readonly #open: Heard[] = [];
  #announced: Pick<Heard, 'context' | 'subject'> | undefined;
  /** The context of the latest instruction, which is that of a sequence that begins now. */
  #inCode: Context | undefined;
  #last: ContextCopy;

  constructor(C: Context, defers: boolean, isValid = false) {
    this.defers = defers;
    this.isValid = isValid;
    this.#last = copyOf(C, undefined, defers);
  }

  #copy(C: Context): ContextCopy {
    return (this.#last = copyOf(C, this.#last, this.defers));
  }

  /** The next goal is about this. */
  announce(name: string, C: Context, subject: readonly unknown[]): void {
    this.#announced = { context: this.#copy(C), subject };
    if (name === 'Expr_ok') this.#inCode = C;
  }

  /** The goal that is open is about this. */
  typing(C: Context, instr: Instr): void {
    this.#inCode = C;
    const heard = this.#open.at(-1);
    if (heard) [heard.context, heard.subject] = [this.#copy(C), [instr]];
  }

  enter(goal: Goal): void {
    const about = this.#announced ?? {
      context: this.#inCode ? this.#copy(this.#inCode) : this.#last,
      subject: [],
    };
    const heard = { goal, holds: false, premises: [], ...about };
    this.#announced = undefined;
    (this.#open.at(-1)?.premises ?? this.roots).push(heard);
    this.#open.push(heard);
  }

  leave(_: Goal, holds: boolean): void {
    this.#open.pop()!.holds = holds;
  }

  postpone(derive: Heard['derive']): void {
    this.#open.at(-1)!.derive = derive;
  }
}

function hear(
  C: Context,
  names: NameMap | undefined,
  recorder: Recorder,
  judge: (C: Context) => unknown,
): Heard | undefined {
  const heard = C.heardBy(recorder);
  heard.proof.names = names;
  attempt(() => judge(heard));
  return recorder.roots[0];
}

/** In a module that is known to be valid, what the bulk of its definitions come to needs no deciding. */
const declaredAnswer = (name: string, C: Context, definition: unknown): [unknown] | undefined =>
  name === 'Func_ok'
    ? [C.types[Reflect.get(Object(definition), 'type')]]
    : name === 'Data_ok'
      ? [undefined]
      : undefined;

/** Decides a definition unheard. One that holds becomes a goal without premises; one that fails is derived at once. */
function deferring(name: string, entry: Entry, C: Context, subject: unknown[], recorder: Recorder): unknown {
  const { proof, types, globals } = C;
  const decide = (unheard: Context) =>
    unheard.attempt(() => [entriesOf(unheard.rules)[name]!(unheard, ...subject)]);
  const answer = (recorder.isValid ? declaredAnswer(name, C, subject[0]) : undefined) ?? decide(C.unheard);
  recorder.announce(name, C, subject);
  if (answer === undefined || !isJudgment(name)) {
    recorder.defers = false;
    return entry(C, ...subject);
  }
  const [place, typeCount, globalCount] = [proof.definition, types.length, globals.length];
  proof.enter(name, showGoal(name, subject, answer[0]), name);
  recorder.postpone(() => {
    const then = C.with({ types: types.slice(0, typeCount), globals: globals.slice(0, globalCount) });
    return hear(then, proof.names, new Recorder(then, false), (C) =>
      C.at(place, () => entriesOf(C.rules)[name]!(C, ...subject)),
    );
  });
  proof.leave(true);
  return answer[0];
}

const recorderOf = ({ proof }: Context): Recorder | undefined =>
  proof.heard && proof.observer instanceof Recorder ? proof.observer : undefined;

class RecordingBook extends PreparedBook {
  #recording: ValidationRules | undefined;

  override get heard(): ValidationRules {
    const wrap =
      (name: string, entry: Entry): Entry =>
      (C, ...subject) => {
        const recorder = recorderOf(C);
        if (recorder?.defers && deferred.has(name)) return deferring(name, entry, C, subject, recorder);
        recorder?.announce(name, C, subject);
        return entry(C, ...subject);
      };
    return (this.#recording ??= Object.fromEntries(
      Object.entries(entriesOf(super.heard)).map(([name, entry]) => [
        name,
        isJudgment(name) ? wrap(name, entry) : entry,
      ]),
    ) as unknown as ValidationRules);
  }

  readonly #typings = new Map<Op, ReturnType<PreparedBook['instrRule']>>();

  override instrRule(op: Op): ReturnType<PreparedBook['instrRule']> {
    if (!this.#typings.has(op)) {
      const selected = super.instrRule(op);
      const rule = (C: Context, instr: Instr, operands: Operands) => (
        recorderOf(C)?.typing(C, instr),
        selected.rule(C, instr, operands)
      );
      this.#typings.set(op, { ...selected, rule });
    }
    return this.#typings.get(op)!;
  }
}

const books = new WeakMap<ValidationRules, RecordingBook>();

/** The derivation of what `judge` asks in the empty context. `names` are the type names of the module that it is about. */
export function derivationOf(
  rules: ValidationRules,
  names: NameMap | undefined,
  judge: (C: Context) => unknown,
  isValid = false,
): Heard | undefined {
  if (!books.has(rules)) books.set(rules, new RecordingBook(rules, standardValidationRules));
  const C = Context.empty(books.get(rules)!, undefined);
  return hear(C, names, new Recorder(C, true, isValid), judge);
}
