/**
 * What the page asks of its worker, and what it is told. All of it is plain data, ready to be shown.
 *
 * @module
 */
import type { Span } from '../../syntax/positions.js';
import type { DerivationRow } from './derivation.js';
import type { PageState } from './link.js';

/** The modules, and the rules by which they are judged. */
export interface Project extends Pick<PageState, 'amendment' | 'unchecked'> {
  readonly modules: readonly { readonly name: string; readonly text: string }[];
}

/** A range in the text of one of the project's modules. */
export interface Spot extends Span {
  readonly module: number;
}

/** Why something was refused. */
export interface Problem {
  readonly kind: string;
  readonly message: string;
  readonly rule?: string | undefined;
  readonly at?: Spot | undefined;
}

export interface Callable {
  readonly name: string;
  readonly params: readonly { readonly name: string | undefined; readonly type: string }[];
}

export interface Analysis {
  readonly problems: readonly Problem[];
  /** The functions that the last module exports; absent while it is malformed. */
  readonly exports: readonly Callable[] | undefined;
}

/** The operand stack around one instruction. */
export interface StackTypeView {
  readonly instr: string;
  readonly rule: string | undefined;
  readonly before: string;
  /** Absent where the instruction does not fit the stack. */
  readonly after: string | undefined;
}

export interface RowView extends Omit<DerivationRow, 'place'> {
  readonly at: Spot | undefined;
}

export interface StepView {
  readonly step: number;
  readonly rule: string;
  readonly instr: string;
  readonly at: Spot | undefined;
}

/** A local, a global, a table or an object. */
export interface Cell {
  readonly name: string;
  readonly type: string;
  readonly value: string;
  /** Whether the latest step wrote or made it. */
  readonly changed: boolean;
}

/** A frame, a label or a handler, or the configuration around them all. */
export interface Level {
  readonly kind: 'top' | 'frame' | 'label' | 'handler';
  readonly arity: number;
  /** The function, the kind of block, or the catch clauses. */
  readonly title: string;
  readonly locals: readonly Cell[];
  /** The values that lie directly in it, the top of the stack last. */
  readonly operands: readonly string[];
}

/** Which bytes of which memory to show. Without a window, those that were written last are shown. */
export interface MemoryWindow {
  readonly address: number;
  readonly offset: number;
}

export interface MemoryView extends MemoryWindow {
  readonly name: string;
  readonly pages: number;
  readonly bytes: Uint8Array;
  /** The addresses that the latest step wrote. */
  readonly written: Span | undefined;
}

export interface StoreView {
  readonly globals: readonly Cell[];
  readonly tables: readonly Cell[];
  readonly memories: readonly MemoryView[];
  /** The structs, arrays and exceptions that can be reached. */
  readonly heap: readonly Cell[];
}

export interface Ending {
  readonly kind: string;
  readonly message: string;
  readonly at: Spot | undefined;
}

/** The machine between two steps. */
export interface Snapshot {
  readonly step: number;
  /** Whether this is the goal. If not, the same question takes the machine further. */
  readonly arrived: boolean;
  /** The module that is still being instantiated, before the steps that count. */
  readonly preparing: string | undefined;
  /** Absent while there is a next step. */
  readonly ending: Ending | undefined;
  readonly next: Pick<StepView, 'instr' | 'at'> | undefined;
  /** The latest steps, the one just taken last. */
  readonly history: readonly StepView[];
  /** What the latest step did to the store. */
  readonly changes: readonly string[];
  /** The innermost levels, from the outside in, and how many more are around them. */
  readonly nesting: readonly Level[];
  readonly hiddenLevels: number;
  readonly store: StoreView;
  readonly configuration: string;
  /** What `spectest`'s functions have printed. */
  readonly printed: readonly string[];
}

/** A step to be at, or the lines of each module to run to from there. */
export interface Goal {
  readonly step: number;
  readonly breakpoints?: readonly (readonly number[])[];
  /** With `breakpoints`: the run also stops after a step by a rule that this name covers. */
  readonly rule?: string | undefined;
}
