/**
 * From the abstract syntax to the text format.
 *
 * @module
 */
import type { Hints } from '../syntax/branch-hints.js';
import { VdashError } from '../syntax/errors.js';
import type { Instr } from '../syntax/instructions.js';
import type { Module, Names } from '../syntax/modules.js';
import type { SourceMap } from '../syntax/positions.js';
import type { TextAdditions } from './cursor.js';
import { textSourceMap } from './parse.js';
import { DefinitionPrinter } from './printer/definitions.js';
import { instruction } from './printer/instructions.js';
import { layOut, longGroup, phrase } from './printer/layout.js';
import { binderOf, looseScope } from './printer/scope.js';

export interface PrintOptions {
  /** Writes operands inside the instruction that takes them. Otherwise each instruction has a line. */
  readonly folded?: boolean;
  /**
   * Takes few lines: folds instructions, fills lines, and leaves out the types that signatures imply. Scripts are saved
   * so, and it keeps to spellings that wabt and the reference interpreter read.
   */
  readonly compact?: boolean;
  /** Branch hints, to be written before their instructions. */
  readonly hints?: Hints;
}

function neededTypes(module: Module): number {
  const trial = new DefinitionPrinter(module, 'compact');
  for (const fields = trial.fields(); !fields.next().done;);
  return trial.neededTypes;
}

/**
 * The text of a module, valid or not, which ends with a newline. Parsing it gives the module back, less any name of
 * something that the module lacks, with `nop` for a table's empty initialiser, and with the name section
 * in its usual place among the sections. Names become identifiers, or `@name` annotations where they are empty or taken.
 *
 * @throws LimitError if the text would be too long for a string.
 */
export function print(module: Module, { folded, compact, hints }: PrintOptions = {}): string {
  const printer = new DefinitionPrinter(module, compact ? 'compact' : folded ? 'folded' : 'flat', hints);
  const fields = printer.fields(compact ? neededTypes(module) : undefined);
  return layOut(longGroup(phrase('module', binderOf(module.names.module)), fields));
}

/** Like {@link print}, with the map that the parser would give for the text. It is made when first asked. */
export function printWithSource(
  module: Module,
  options?: PrintOptions,
  added?: TextAdditions,
): { text: string; locate: SourceMap } {
  const text = print(module, options);
  const map = textSourceMap(text, added);
  const locate: SourceMap = (place) => {
    try {
      return map(place);
    } catch (error) {
      // A module that was built by a program may hold what no text can, such as the type `bot`.
      if (error instanceof VdashError) return undefined;
      throw error;
    }
  };
  return { text, locate };
}

/**
 * One instruction, such as `call $f`; of a block, only its head. Labels are shown as numbers, and locals
 * too unless `func` says which function the instruction is in.
 */
export const printInstr = (instr: Instr, names?: Names, func?: number): string =>
  instruction(looseScope(names, func), instr);
