/**
 * The hint for labels, handlers and frames. The text's rules guess their types and those of a frame's locals, and the
 * machine has kept the declared ones. So these are proposed, and a "no" says that there is no typing at those.
 *
 * @module
 */
import { Undecided } from '../spectec/errors.js';
import type { Candidates, Interpreter, Unknown } from '../spectec/interpreter.js';
import { isList } from '../spectec/lists.js';
import { Case } from '../spectec/terms.js';
import type { Term } from '../spectec/terms.js';
import { progressOf } from './derivations.js';

/** For a `LABEL_`, `HANDLER_` or `FRAME_`, by the text's names: its results, what a branch carries, and its locals. */
export const declared = new WeakMap<Case, Readonly<Record<string, Term>>>();

export function forEnclosure(
  text: Interpreter,
  { clause, name, dimension }: Unknown,
): Candidates | undefined {
  // Subsumption can always forget which locals a sequence has set.
  if (name.startsWith('x')) return () => [[]];
  if (dimension.length === 0 || !['t', "t'", 'lct'].includes(name)) return undefined;
  return (known) => {
    const { instrs, index = 0 } = progressOf(text).open.at(-1) ?? {};
    const [instr, locals] = [isList<Term>(instrs) ? instrs.at(index) : undefined, known('val')];
    const proposed = instr instanceof Case ? declared.get(instr)?.[name] : undefined;
    if (proposed !== undefined) return [proposed];
    if (name === 'lct' && isList(locals) && locals.length === 0) return [[]];
    throw new Undecided(`${clause.name} has to guess ${name}, and none was declared`, clause.name);
  };
}
