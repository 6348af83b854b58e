/**
 * Compiles legacy exception handling by way of `try_table`.
 *
 * A `try` becomes a block with one more block inside it for each clause, and innermost a `try_table` that branches to
 * them. A clause keeps its exception in a new local, which `rethrow` reads. A sequence that a `delegate` aims at gets a
 * block to catch into, after which the exception is thrown again.
 *
 * @module
 */
import { mapBodies } from '../../syntax/blocks.js';
import { isBlockInstr } from '../../syntax/instructions.js';
import type { BlockInstr, BlockType, Catch, Expr, Instr } from '../../syntax/instructions.js';
import { walk } from '../../syntax/positions.js';
import { refNull } from '../../syntax/types.js';
import type { ResultType, ValType } from '../../syntax/types.js';
import { signatureOf } from '../../tools/compiler/emit/layout.js';
import type { Layout } from '../../tools/compiler/emit/layout.js';
import type { Routine, Translation } from '../../tools/compiler/emit/translators.js';
import type { Rethrow, Try } from './syntax.js';

const exn = refNull('exn');
const asLegacy = (instr: Instr | undefined): Try | Rethrow | Instr | undefined => instr;

/** The compiler takes a function type where a module could only have its index. */
const typed = (params: ResultType, results: ResultType): BlockType =>
  ({ kind: 'func', params, results }) as unknown as BlockType;

const block = (params: ResultType, results: ResultType, body: Expr): Instr => ({
  op: 'block',
  blockType: typed(params, results),
  body,
});

/** The positions after which a sequence begins that a `delegate` aims at, or nothing if there is no `try` at all. */
function delegatedTo(body: Expr): Set<number> | undefined {
  let targets: Set<number> | undefined;
  const starts = [-1];
  walk(body, {
    instr: (instr, at) => isBlockInstr(instr) && starts.push(at),
    else: (_, at) => (starts[starts.length - 1] = at),
    end(ended) {
      starts.pop();
      const instr = asLegacy(ended);
      if (instr?.op !== 'try') return;
      targets ??= new Set();
      if (instr.closer) targets.add(starts[starts.length - 1 - instr.closer.label]!);
    },
  });
  return targets;
}

/** A sequence that is being rewritten. Labels of the result are counted from the outside, the function's being 0. */
interface Level {
  /** The label that a branch to its block goes to. */
  readonly label: number;
  /** The innermost label around its instructions. If it is delegated to, that is the one to catch into. */
  readonly depth: number;
  readonly isTarget: boolean;
  readonly params: ResultType;
  readonly results: ResultType;
  /** In a clause, the local that holds its exception. */
  readonly caught: number | undefined;
  /** The earlier bodies of its block, rewritten. */
  readonly done: Expr[];
  readonly instrs: Instr[];
}

class Lowering {
  readonly locals: ValType[];
  readonly #layout: Layout;
  readonly #targets: ReadonlySet<number>;
  readonly #params: number;
  readonly #levels: Level[] = [];
  /** The local of the clauses at each depth of nesting. No two of those run at once. */
  readonly #caught = new Map<number, number>();

  constructor(routine: Routine, layout: Layout, targets: ReadonlySet<number>) {
    this.locals = [...routine.locals];
    this.#layout = layout;
    this.#targets = targets;
    this.#params = routine.type.params.length;
    this.#open(-1, 0, { label: 0, params: [], results: routine.type.results, caught: undefined, done: [] });
  }

  rewrite(body: Expr): Expr {
    walk(body, {
      instr: (instr, at) => {
        if (isBlockInstr(instr)) this.#enter(instr, at, this.#level(0).depth + 1, []);
        else this.#level(0).instrs.push(...this.#plain(instr));
      },
      else: (instr, at) => {
        const { label, done } = this.#level(0);
        this.#enter(instr, at, label, [...done, this.#close()]);
      },
      end: (instr) => {
        if (instr === undefined) return;
        const bodies = [...this.#level(0).done, this.#close()];
        this.#level(0).instrs.push(this.#block(instr, bodies));
      },
    });
    return this.#close();
  }

  #level(l: number): Level {
    return this.#levels[this.#levels.length - 1 - l]!;
  }

  #moved(l: number): number {
    return this.#level(0).depth - this.#level(l).label;
  }

  #typeOf(bt: BlockType): { params: ResultType; results: ResultType } {
    return typeof bt === 'number'
      ? signatureOf(this.#layout, bt)
      : { params: [], results: bt === null ? [] : [bt] };
  }

  #payload(clause: Try['arms'][number]): ResultType {
    return clause.op === 'catch' ? signatureOf(this.#layout, this.#layout.tags[clause.tag]!.type).params : [];
  }

  #open(at: number, depth: number, level: Omit<Level, 'depth' | 'isTarget' | 'instrs'>): void {
    const isTarget = this.#targets.has(at);
    this.#levels.push({ ...level, depth: depth + (isTarget ? 2 : 0), isTarget, instrs: [] });
  }

  /** Starts the body that follows those that are `done`. */
  #enter(given: BlockInstr, at: number, label: number, done: Expr[]): void {
    const [instr, { params, results }] = [asLegacy(given), this.#typeOf(given.blockType)];
    const level = { label, params, results, caught: undefined, done };
    if (instr?.op !== 'try' || instr.arms.length === 0) return this.#open(at, label, level);
    const clause = instr.arms[done.length - 1];
    if (clause === undefined) return this.#open(at, label + instr.arms.length + 1, level);
    const caught = this.#localAt(this.#levels.length);
    this.#open(at, label + instr.arms.length - done.length, {
      ...level,
      params: this.#payload(clause),
      caught,
    });
  }

  #localAt(nesting: number): number {
    if (!this.#caught.has(nesting)) this.#caught.set(nesting, this.#params + this.locals.push(exn) - 1);
    return this.#caught.get(nesting)!;
  }

  #close(): Expr {
    const { isTarget, params, results, caught, instrs } = this.#levels.pop()!;
    const whole = isTarget
      ? [
          block(params, results, [
            block(params, [exn], [...instrs, { op: 'br', label: 1 }]),
            { op: 'throw_ref' },
          ]),
        ]
      : instrs;
    return caught === undefined ? whole : [{ op: 'local.set', local: caught }, ...whole];
  }

  #plain(given: Instr): Expr {
    const instr = asLegacy(given);
    if (instr?.op === 'rethrow')
      return [{ op: 'local.get', local: this.#level(instr.label).caught! }, { op: 'throw_ref' }];
    if (!('label' in given)) return [given];
    const label = this.#moved(given.label);
    return [
      given.op === 'br_table'
        ? { ...given, label, labels: given.labels.map((l) => this.#moved(l)) }
        : { ...given, label },
    ];
  }

  #block(given: BlockInstr, bodies: readonly Expr[]): Instr {
    const instr = asLegacy(given);
    if (instr?.op === 'try') return this.#try(instr, bodies);
    const whole = mapBodies(given, (_, k) => bodies[k]!);
    if (whole.op !== 'try_table') return whole;
    return { ...whole, catches: whole.catches.map((each) => ({ ...each, label: this.#moved(each.label) })) };
  }

  #try({ blockType, arms, closer }: Try, [body = [], ...clauses]: readonly Expr[]): Instr {
    if (closer !== undefined) {
      const label = this.#level(0).depth - this.#level(closer.label).depth;
      return { op: 'try_table', blockType, catches: [{ kind: 'catch_all_ref', label }], body };
    }
    if (arms.length === 0) return { op: 'block', blockType, body };
    const { params } = this.#typeOf(blockType);
    const catches = arms.map((clause, label): Catch =>
      clause.op === 'catch'
        ? { kind: 'catch_ref', tag: clause.tag, label }
        : { kind: 'catch_all_ref', label },
    );
    const code = arms.reduce<Expr>(
      (inner, clause, k) => [
        block(params, [...this.#payload(clause), exn], [...inner, { op: 'br', label: arms.length - k }]),
        ...clauses[k]!,
      ],
      [{ op: 'try_table', blockType, catches, body }],
    );
    return { op: 'block', blockType, body: code };
  }
}

export const translation: Translation = {
  lower(routine, layout) {
    const targets = delegatedTo(routine.body);
    if (targets === undefined) return routine;
    const lowering = new Lowering(routine, layout, targets);
    const body = lowering.rewrite(routine.body);
    return { ...routine, body, locals: lowering.locals };
  },
};
