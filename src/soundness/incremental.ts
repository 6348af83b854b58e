/**
 * `Config_ok`, step by step. A rule sees only the innermost sequence, its control and its frame, and a
 * control never changes. So after a step it is enough to type the controls that are new, the locals that
 * differ, and the innermost sequence as far as the first code for which a lemma fits.
 *
 * @module
 */
import type { Machine } from '../execution/machine/machine.js';
import type { Control, Frame, Unboxed } from '../execution/machine/stack.js';
import type { ModuleInst, WasmFunc } from '../execution/runtime.js';
import type { Context } from '../validation/context.js';
import { around, declaredLocals, finish, innermost, localvalOk, stackOf } from './configurations.js';
import type { Level } from './configurations.js';
import { scopeOk } from './instructions.js';
import { InternedContext } from './interned-contexts.js';
import { LearningSequence } from './lemmas.js';
import type { Lemma, Lemmas } from './lemmas.js';
import { unboxedOk } from './values.js';

/** What is remembered for all the machines of one store. */
export interface TypingCache {
  readonly empty: Context;
  readonly lemmas: Lemmas;
  readonly contexts: WeakMap<WasmFunc, InternedContext>;
  contextOf(module: ModuleInst): Context;
}

/** Follows one machine. */
export class ConfigurationWatch {
  private readonly m: Machine;
  private readonly known: TypingCache;
  /** The controls that have been typed, by depth, and the context inside each. */
  private readonly controls: Control[] = [];
  private readonly contexts: InternedContext[] = [];
  /** The frame whose locals were typed last, and what they held. */
  private frame: Frame | undefined;
  private locals: (Unboxed | undefined)[] = [];

  constructor(m: Machine, known: TypingCache) {
    this.m = m;
    this.known = known;
  }

  /** Types the configuration as it is now. */
  check(): void {
    const { control } = this.m;
    if (this.controls[control.depth] !== control) this.enter(control);
    this.checkLocals(control.frame, this.contexts[control.depth]!);
    this.checkSequence(innermost(this.m));
  }

  /** Types the controls that are new, and the sequence around each, from the outside in. */
  private enter(newest: Control): void {
    const entered: Control[] = [];
    for (
      let at: Control | undefined = newest;
      at !== undefined && this.controls[at.depth] !== at;
      at = at.outer
    )
      entered.push(at);
    for (let control = entered.pop(); control !== undefined; control = entered.pop()) {
      const { outer, depth } = control;
      if (outer !== undefined) {
        if (outer.frame !== control.frame) this.checkLocals(outer.frame, this.contexts[outer.depth]!);
        this.checkScope(control, outer);
        this.checkSequence(around(control, outer));
      }
      this.controls[depth] = control;
      this.contexts[depth] = this.contextInside(control);
    }
  }

  private contextInside({ kind, scope, frame, depth }: Control): InternedContext {
    if (kind === 'label') return this.contexts[depth - 1]!.within(scope.branch);
    if (scope.added?.label) return this.contexts[depth - 1]!.relabelled(scope.added.label);
    if (kind === 'handler') return this.contexts[depth - 1]!;
    const { func } = frame;
    const returns = kind === 'frame' ? scope.branch : undefined;
    const known = func && this.known.contexts.get(func);
    if (known !== undefined && known.body.context.return === returns && frame.module === func?.module)
      return known;
    const interned = InternedContext.of(this.known.contextOf(frame.module), frame, returns);
    if (func !== undefined && frame.module === func.module) this.known.contexts.set(func, interned);
    return interned;
  }

  /** A frame's premises mention no context, so they are shown once for all its callers. */
  private checkScope({ scope }: Control, { depth, frame }: Control): void {
    const { lemmas } = this.known;
    const interned = this.contexts[depth]!;
    const lemma = lemmas.get(scope);
    if (lemma !== undefined && (scope.kind === 'frame' || this.applies(lemma, interned, frame))) return;
    const { branch: params, results } = scope;
    const sequence = new LearningSequence(this.m.store, lemmas, interned, frame, params);
    lemmas.set(scope, { interned, needs: sequence.needs, params, results });
    scopeOk(this.m.store, sequence.context, scope, sequence);
  }

  private checkLocals(frame: Frame, { body }: InternedContext): void {
    const { locals } = frame;
    const { empty } = this.known;
    if (locals.length !== body.localTypes.length) declaredLocals(empty, frame);
    const fresh = frame !== this.frame;
    if (fresh) [this.frame, this.locals] = [frame, locals.slice()];
    for (let x = 0; x < locals.length; x++) {
      const held = locals[x];
      if (!fresh && held === this.locals[x]) continue;
      this.locals[x] = held;
      if (held !== undefined) localvalOk(empty, this.m.store, x, held, body.localTypes[x]!);
      else if (!body.optional.includes(x))
        empty.by('Frame_ok', () =>
          empty.fail(`local ${x} is empty, and was typed as one that is always set`),
        );
    }
  }

  private checkSequence(level: Level): void {
    const { control } = level;
    const { results } = control.scope;
    const interned = this.contexts[control.depth]!;
    const lemma = this.known.lemmas.get(level.code);
    if (
      lemma?.results === results &&
      this.applies(lemma, interned, control.frame) &&
      this.holds(level, lemma)
    )
      return;

    const { m, known } = this;
    const sequence = new LearningSequence(
      m.store,
      known.lemmas,
      interned,
      control.frame,
      stackOf(known.empty, m, level),
    );
    // Code that holds values is made for one use, and not worth a note.
    let lasting = true;
    for (let { code } = level; ; code = code.next) {
      if (code !== level.code && sequence.isKnown(code, results)) return;
      lasting &&= code.instr.op !== 'val';
      if (lasting) sequence.note(code, results);
      if (code.instr.op === 'end') return finish(sequence, control);
      sequence.append(code.instr);
    }
  }

  private applies({ interned, needs }: Lemma, current: InternedContext, { locals }: Frame): boolean {
    return interned === current && (needs.length === 0 || needs.every((x) => locals[x] !== undefined));
  }

  /** Whether the values of a sequence, and what its inner control will leave, are what a lemma assumes. */
  private holds({ control: { base }, height, inner }: Level, { params }: Lemma): boolean {
    const { operands, store } = this.m;
    const count = height - base;
    if (count + (inner?.scope.results.length ?? 0) !== params.length) return false;
    for (let i = 0; i < count; i++) if (!unboxedOk(store, operands[base + i]!, params[i]!)) return false;
    const C = this.known.empty;
    return (
      inner === undefined ||
      inner.scope.results.every((t, i) => C.rules.Valtype_sub(C, t, params[count + i]!))
    );
  }
}
