/**
 * The administrative instructions of legacy exception handling, with their typing. Each stands just inside the
 * label of its `try`, whereas the handler of a `try_table` stands outside.
 *
 * @module
 */
import type { Code, StaticState } from '../../execution/machine/code.js';
import { scope } from '../../execution/machine/stack.js';
import type { AddedScope, Scope } from '../../execution/machine/stack.js';
import type { ExnRef } from '../../execution/runtime.js';
import { showVal } from '../../execution/show.js';
import type { Names } from '../../syntax/modules.js';
import { showIndex } from '../../syntax/show.js';
import type { ResultType } from '../../syntax/types.js';
import type { Context, LabelType } from '../../validation/context.js';
import type { Body } from '../../validation/instructions/typing.js';
import type { Clause, Delegate } from './syntax.js';
import { catchLabel, clauseBody } from './validation.js';

/** `handler_n{catch*}`, with the clauses of a `try` from one on. */
export class Handler implements AddedScope {
  readonly name = 'handler';
  readonly rule = 'Instr_ok2/handler-try';
  readonly scope: Scope;
  /** The `try` that it came from. */
  readonly z: StaticState;
  readonly #clauses: readonly (Clause | Delegate)[];
  readonly #first: number;
  #rest: Handler | undefined;
  #code: Code | undefined;

  constructor(z: StaticState, results: ResultType, clauses: readonly (Clause | Delegate)[], first = 0) {
    this.scope = scope('handler', results, undefined, this);
    this.z = z;
    this.#clauses = clauses;
    this.#first = first;
  }

  get first(): Clause | Delegate | undefined {
    return this.#clauses[this.#first];
  }

  /** The handler without its first clause. */
  get rest(): Handler {
    return (this.#rest ??= new Handler(this.z, this.scope.results, this.#clauses, this.#first + 1));
  }

  /** The code of the first clause, up to the end of `caught`. */
  codeOf({ body }: Clause): Code {
    return (this.#code ??= this.z.contents(body, 'handler'));
  }

  show(names?: Names): string {
    const shown = (clause: Clause | Delegate): string => {
      if (clause.op === 'delegate') return `(delegate ${clause.label})`;
      return clause.op === 'catch' ? `(catch ${showIndex(clause.tag, names?.tags)} …)` : '(catch_all …)';
    };
    return this.#clauses.slice(this.#first).map(shown).join(' ');
  }

  /**
   * @rule Instr_ok2/handler-try `s; {labels t*} ++ C ⊢ handler_n{catch*} instr* : ε → t*` if
   *   `s; {labels t*} ++ C ⊢ instr* : ε → t*`, and each clause is typed in `C` as it was in its `try`. A clause takes
   *   the handler's place, so it must leave what the contents would have.
   */
  premises(C: Context): Body[] {
    return this.#clauses.slice(this.#first).flatMap((clause) => {
      if (clause.op !== 'delegate') return clauseBody(C, clause, this.scope.results);
      C.label(clause.label + 1);
      return [];
    });
  }
}

/** `caught_n{a}`, which keeps the exception for as long as its clause runs. */
export class Caught implements AddedScope {
  readonly name = 'caught';
  readonly rule = 'Instr_ok2/caught';
  readonly scope: Scope;
  readonly vals: readonly [ExnRef];

  constructor(results: ResultType, exn: ExnRef) {
    this.scope = scope('handler', results, undefined, this);
    this.vals = [exn];
  }

  get label(): LabelType {
    return catchLabel(this.scope.results);
  }

  show(): string {
    return showVal(this.vals[0]);
  }

  /**
   * @rule Instr_ok2/caught `s; {labels t*} ++ C ⊢ caught_n{a} instr* : ε → t*` if `s ⊢ ref.exn a : ref exn` and
   *   `s; {labels catch t*} ++ C ⊢ instr* : ε → t*`. The label around it is flagged just where an exception is kept, which
   *   is why a well-typed `rethrow` finds one.
   */
  premises(C: Context): Body[] {
    if (C.rules.Resulttype_sub(C, C.label(0), this.scope.results)) return [];
    return C.fail('type mismatch: the label around a caught exception has another type');
  }
}
