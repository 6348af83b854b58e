/**
 * What the page asks of its worker, and what it is told. All of it is plain data, ready to be shown.
 *
 * @module
 */
import type { Place, Span } from '../../syntax/positions.js';
import type { Draft, PageState } from './link.js';
import type { Reduced } from './reduction.js';
import type { CheckoutView } from './standard-text.js';

/** What the options of `vdash companion` tell the page. */
export interface PageSettings {
  readonly checkout: CheckoutView | null;
  /** The proposals that are enabled unless a link says otherwise. */
  readonly enable: readonly string[];
}

/** The modules, and the rules by which they are judged. */
export interface Project extends Pick<PageState, 'amendment' | 'unchecked' | 'enable' | 'stubs'> {
  readonly modules: readonly Pick<Draft, 'name' | 'text' | 'binary'>[];
}

/** The module that a question is about: a draft, or in a script the module of a command. */
export type Focus = Pick<PageState, 'shown' | 'command'>;

/** The text of a binary. */
export interface Listing {
  readonly text: string;
  /** Whether it is only one function of a large module, or its outline, and so cannot be edited. */
  readonly isPart: boolean;
  /** The index of that function. */
  readonly func?: number | undefined;
}

/** A range in the text of one of the project's modules. */
export interface Spot extends Span {
  readonly module: number;
  /** The function in whose {@link Listing} it lies. */
  readonly func?: number | undefined;
}

/** Why something was refused. */
export interface Problem {
  readonly kind: string;
  readonly message: string;
  readonly rule?: string | undefined;
  readonly at?: Spot | undefined;
  /** The proposal that the module needs. */
  readonly proposal?: string | undefined;
  /** Whether stubs would help. */
  readonly lacksImports?: boolean;
  /** Whether the view of the bytes can show where reading stopped. */
  readonly isInBytes?: boolean;
}

export interface CommandView extends Span {
  readonly title: string;
  readonly isModule: boolean;
}

/** How the commands of a script have fared so far. */
export interface Tally {
  readonly passed: number;
  readonly failed: number;
  /** Those that were given up, because they take very many steps. */
  readonly unfinished: number;
  readonly problems: readonly Problem[];
  /** If not, the same question takes the script further. */
  readonly isComplete: boolean;
}

export interface Callable {
  readonly name: string;
  readonly params: readonly { readonly name: string | undefined; readonly type: string }[];
}

export interface Analysis {
  readonly problems: readonly Problem[];
  /** The functions that the last module exports; absent while it is malformed. */
  readonly exports: readonly Callable[] | undefined;
  /** Present if the text is a script. */
  readonly commands?: readonly CommandView[];
}

/** The operand stack around one instruction. */
export interface StackTypeView {
  readonly instr: string;
  readonly rule: string | undefined;
  readonly before: string;
  /** Absent where the instruction does not fit the stack. */
  readonly after: string | undefined;
}

export type TreeKind = 'derivation' | 'bytes';

/** A node of a derivation, or a range of bytes. */
export interface TreeRow {
  readonly id: string;
  readonly depth: number;
  /** The rule, or the grammar. */
  readonly rule: string;
  /** The conclusion, or what the bytes mean. */
  readonly text: string;
  readonly holds: boolean;
  readonly remark?: string | undefined;
  readonly failure?: string | undefined;
  /** More on the failure, a line at a time. */
  readonly why?: readonly string[] | undefined;
  /** Absent if nothing lies under it. */
  readonly isOpen: boolean | undefined;
  readonly place: Place | undefined;
  readonly range?: Span | undefined;
  /** The first few bytes of the range. */
  readonly hex?: string | undefined;
}

/** What to do to a tree. */
export type TreeMove =
  | { readonly kind: 'start'; readonly seek?: string | undefined }
  | { readonly kind: 'unfold' | 'fold' | 'unfold all'; readonly id: string }
  | { readonly kind: 'text'; readonly offset: number; readonly func?: number | undefined }
  | { readonly kind: 'byte'; readonly offset: number };

/** The rows all of whose ancestors are open. */
export interface TreeView {
  readonly rows: readonly TreeRow[];
  readonly chosen: string | undefined;
  /** What the reader should know of the whole, or of the move. */
  readonly note: string;
}

/** One component of a context, such as its locals. */
export interface Component {
  readonly name: string;
  readonly count: number;
  /** Of a long list: the first ones, and those that are used. */
  readonly entries: readonly {
    readonly index: string;
    readonly text: string;
    readonly note?: string | undefined;
    readonly isUsed: boolean;
  }[];
}

/** Some of a module's bytes, from `offset` on. */
export interface Dump {
  readonly offset: number;
  readonly bytes: Uint8Array;
  readonly length: number;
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
  /** Its kind, unless it is an administrative instruction that a proposal adds. */
  readonly name: string;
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
  /** The step that trapped, if one did. */
  readonly cause: (Reduced & { readonly step: number }) | undefined;
  /** In a script: whether this is what the command asks for, and what that is. */
  readonly verdict: { readonly passed: boolean; readonly expected: string | undefined } | undefined;
}

/** The machine between two steps. */
export interface Snapshot {
  readonly step: number;
  /** Whether this is the goal. If not, the same question takes the machine further. */
  readonly arrived: boolean;
  /** What is still being done before the steps that count, such as `instantiating library`. */
  readonly preparing: string | undefined;
  /** Absent while there is a next step. */
  readonly ending: Ending | undefined;
  readonly next: Pick<StepView, 'instr' | 'at'> | undefined;
  /** The latest steps, the one just taken last. */
  readonly history: readonly StepView[];
  /** The latest step, as an instance of its rule. */
  readonly reduced: Reduced | undefined;
  /** What the latest step did to the store. */
  readonly changes: readonly string[];
  /** The innermost levels, from the outside in, and how many more are around them. */
  readonly nesting: readonly Level[];
  readonly hiddenLevels: number;
  readonly store: StoreView;
  readonly configuration: string;
  /** What `spectest`'s functions have printed, and the calls of stubs. */
  readonly printed: readonly string[];
}

/** A step to be at, or the lines of each module to run to from there. */
export interface Goal {
  readonly step: number;
  readonly breakpoints?: readonly Pick<Draft, 'breakpoints' | 'breakpointsIn'>[] | undefined;
  /** With `breakpoints`: the run also stops after a step by a rule that this name covers. */
  readonly rule?: string | undefined;
}

/** What is run: a call of the last module, or a command of a script. */
export type Target = Pick<PageState, 'call' | 'command'>;
