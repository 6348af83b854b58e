/**
 * Reduction of blocks: entering a label, and leaving it by its end.
 *
 * @module
 */
import type { BlockType } from '../../syntax/instructions.js';
import { byIndex, substValType } from '../../syntax/substitution.js';
import type { FuncType } from '../../syntax/types.js';
import type { StaticState } from '../machine/code.js';
import { loopScope, scope } from '../machine/stack.js';
import type { Reductions } from '../signatures.js';
import { expandAs, typeAt } from '../state.js';

/**
 * The closed function type that a block type stands for.
 *
 * @def $blocktype_
 */
export function blocktype(z: StaticState, bt: BlockType): FuncType {
  if (typeof bt === 'number') return expandAs('func', typeAt(z, bt), z.module.store);
  return {
    kind: 'func',
    params: [],
    results: bt === null ? [] : [substValType(bt, byIndex(z.module.types))],
  };
}

export const reductions = {
  /**
   * @rule Step_read/block `val^m (block bt instr*) ~> (label_n{ε} val^m instr*)` if `blocktype(bt) = t1^m → t2^n`. The
   *   block takes its parameters into a label whose continuation is empty, so a branch to it goes past its end.
   */
  'Step_read/block': ({ blockType, body }, z) => {
    const { params, results } = z.rules.$blocktype_(z, blockType);
    const label = scope('label', results);
    const instrs = z.contents(body);
    return (m) => {
      m.enter(label, params.length, instrs);
      return m.reduce('Step_read/block');
    };
  },

  /**
   * @rule Step_read/loop `val^m (loop bt instr*) ~> (label_m{loop bt instr*} val^m instr*)` if
   *   `blocktype(bt) = t1^m → t2^n`. The label's continuation is the loop itself, so a branch to it carries parameters
   *   and starts it again.
   */
  'Step_read/loop': ({ blockType, body }, z) => {
    const { params, results } = z.rules.$blocktype_(z, blockType);
    const label = loopScope(params, results, z.self);
    const instrs = z.contents(body);
    return (m) => {
      m.enter(label, params.length, instrs);
      return m.reduce('Step_read/loop');
    };
  },

  /**
   * Either arm becomes a block, which gives it its label.
   *
   * @rule Step_pure/if-true `(i32.const c) (if bt instr1* else instr2*) ~> (block bt instr1*)` if c ≠ 0. Any non-zero condition takes the first arm.
   * @rule Step_pure/if-false `(i32.const c) (if bt instr1* else instr2*) ~> (block bt instr2*)` if c = 0. A zero condition
   * takes the second arm, which may be empty.
   */
  'Step_pure/if': ({ blockType, body, elseBody }, z) => {
    const first = z.derive({ op: 'block', blockType, body });
    const second = z.derive({ op: 'block', blockType, body: elseBody });
    return (m) =>
      m.popI32() !== 0 ? m.reduce('Step_pure/if-true', first) : m.reduce('Step_pure/if-false', second);
  },

  /**
   * @rule Step_pure/label-vals `(label_n{instr*} val*) ~> val*`. A label whose contents have become values
   * gives way to them. Its continuation is not run, so a loop that reaches its end does not repeat.
   */
  'Step_pure/label-vals': () => (m) => {
    m.leave();
    return m.reduce('Step_pure/label-vals');
  },
} satisfies Partial<Reductions>;
