/**
 * Which instructions a book reduces just as the standard does. Only their steps may be taken by a shortcut or a
 * superinstruction.
 *
 * @module
 */

/** The others whose rules an instruction's shortcut or superinstruction passes over. */
// prettier-ignore
const reducesTo: Readonly<Record<string, readonly string[]>> = {
  end: ['label', 'frame'], if: ['block'], br: ['loop'], br_if: ['br'], br_table: ['br'], 'local.tee': ['local.set'],
  call: ['call_ref'], call_indirect: ['table.get', 'ref.cast', 'call_ref'],
  return_call: ['return_call_ref'], return_call_ref: ['call_ref'], return_call_indirect: ['table.get', 'ref.cast', 'return_call_ref'],
  'table.fill': ['table.set'], 'table.copy': ['table.get', 'table.set'], 'table.init': ['table.set'],
  'memory.fill': ['store'], 'memory.copy': ['load', 'store'], 'memory.init': ['store'],
  'array.new': ['array.new_fixed'], 'array.new_default': ['array.new_fixed'], 'array.fill': ['array.set'],
  'array.copy': ['array.get', 'array.set'], 'array.init_elem': ['array.set'], 'array.init_data': ['array.set'],
};

/** The entries that no such instruction asks. */
const unasked = /^(\$(alloc|grow|run|instantiate$|invoke$)|Externaddr_ok$|exportImport$)/;

export class AmendedSteps {
  /** Whether execution is all the standard's. */
  readonly none: boolean;
  /** Whether an entry is amended that any rule might ask, such as an operator. */
  readonly #all: boolean;
  readonly #instructions: ReadonlySet<string | undefined>;

  /** `replaced` and `added` name the book's own entries that bear on execution. */
  constructor(replaced: readonly string[], added: readonly string[]) {
    const instructionOf = (entry: string) =>
      // The ways out through a handler count as its own, so that a new kind of handler slows no other branch.
      entry.endsWith('-handler') ? 'handler' : /^Step\w*\/([^-]+)/.exec(entry)?.[1];
    this.none = replaced.length + added.length === 0;
    this.#all = replaced.some((entry) => instructionOf(entry) === undefined && !unasked.test(entry));
    this.#instructions = new Set(replaced.map(instructionOf));
  }

  /** Whether an amended entry may bear on the steps of this kind of instruction. */
  bearOn(op: string): boolean {
    if (this.none) return false;
    return (
      this.#all || this.#instructions.has(op) || (reducesTo[op]?.some((each) => this.bearOn(each)) ?? false)
    );
  }
}
