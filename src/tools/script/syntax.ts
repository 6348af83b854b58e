/**
 * A .wast script as data. A module stays unread until its command runs, since it may be malformed on purpose.
 *
 * @module
 */
import type { LimitError, MalformedError } from '../../syntax/errors.js';
import type { Shape } from '../../syntax/operators.js';
import type { Span } from '../../syntax/positions.js';
import type { AbsHeapType } from '../../syntax/types.js';
import type { Num, Vec } from '../../syntax/values.js';

/** A module as a script holds it. */
export type ModuleSource =
  /** `fields` is what stands between the module's name and its closing parenthesis, from `offset` in the script. */
  | { readonly form: 'text'; readonly fields: string; readonly offset?: number }
  | { readonly form: 'quote' | 'binary'; readonly bytes: Uint8Array };

/** `(module …)`, which is also instantiated, or `(module definition …)`, which is not. Names lack the `$`. */
export interface ModuleCommand {
  readonly kind: 'module';
  readonly name?: string;
  readonly definition?: boolean;
  readonly source: ModuleSource;
}

/** `(module instance $name $module)`. Without a module's name it is the latest one. */
export interface InstanceCommand {
  readonly kind: 'instance';
  readonly name?: string;
  readonly module?: string;
}

/** An argument. The number of a host reference is its identity. */
export type Const =
  | Num
  | Vec
  | { readonly type: 'ref.null'; readonly heap?: AbsHeapType }
  | { readonly type: 'ref.host' | 'ref.extern'; readonly value: number };

/** Without an instance's name, an action is on the latest one. */
export type Action =
  | {
      readonly kind: 'invoke';
      readonly instance?: string;
      readonly export: string;
      readonly args: readonly Const[];
    }
  | { readonly kind: 'get'; readonly instance?: string; readonly export: string };

/** Either sign of the canonical NaN, or any NaN with the top bit of its payload set. */
export interface NanPattern {
  readonly type: 'nan';
  readonly float: 'f32' | 'f64';
  readonly nan: 'canonical' | 'arithmetic';
}

/** The heap types that `(ref.func)` and its like can name. */
export const refPatternHeaps = ['any', 'eq', 'i31', 'struct', 'array', 'func', 'exn', 'extern'] as const;

/** What one result should be. */
export type SimplePattern =
  | Const
  | NanPattern
  /** A vector, lane by lane. A lane of 8 or 16 bits is an i32 in its signed interpretation. */
  | { readonly type: 'lanes'; readonly shape: Shape; readonly lanes: readonly (Num | NanPattern)[] }
  /** Any reference but null, of this heap type if there is one. */
  | { readonly type: 'ref'; readonly heap?: (typeof refPatternHeaps)[number] };

/** An `either` inside another adds nothing, so the parser flattens it. */
export type Pattern =
  SimplePattern | { readonly type: 'either'; readonly alternatives: readonly SimplePattern[] };

/** What an assertion runs: an action, or an instantiation. */
export type Subject = Action | ModuleCommand | InstanceCommand;

/** The assertions that a module is refused before it is linked. */
export const refusals = [
  'assert_malformed',
  'assert_malformed_custom',
  'assert_invalid',
  'assert_invalid_custom',
] as const;

export type Assertion =
  | { readonly kind: 'assert_return'; readonly subject: Action; readonly results: readonly Pattern[] }
  | { readonly kind: 'assert_exception'; readonly subject: Subject }
  | {
      readonly kind: 'assert_trap' | 'assert_exhaustion';
      readonly subject: Subject;
      readonly message: string;
    }
  | {
      readonly kind: 'assert_unlinkable';
      readonly subject: ModuleCommand | InstanceCommand;
      readonly message: string;
    }
  | { readonly kind: (typeof refusals)[number]; readonly subject: ModuleCommand; readonly message: string };

export type Meta =
  | { readonly kind: 'script'; readonly name?: string; readonly commands: Script }
  | { readonly kind: 'input'; readonly name?: string; readonly path: string }
  | { readonly kind: 'output'; readonly name?: string; readonly path?: string };

/** The commands of the threads proposal. A thread sees only the modules and instances that it is given as `shared`. */
export type ThreadCommand =
  | {
      readonly kind: 'thread';
      readonly name?: string;
      readonly shared: readonly string[];
      readonly commands: Script;
    }
  | { readonly kind: 'wait'; readonly name?: string };

/** Text that is no command. It fails when its turn comes, and the commands around it still run. */
export interface Unreadable {
  readonly kind: 'unreadable';
  readonly text: string;
  readonly error: MalformedError | LimitError;
  /** How many other commands its text seems to hold, which do not run. */
  readonly skipped: number;
  /** What it would have bound, if it begins as a module or an instance does. */
  readonly binds?: {
    readonly name: string | undefined;
    readonly module: boolean;
    readonly instance: boolean;
  };
}

export type Command = (
  | Subject
  | { readonly kind: 'register'; readonly as: string; readonly instance?: string }
  | Assertion
  | Meta
  | ThreadCommand
  | Unreadable
) & {
  /** Where the parser found it. */
  readonly span?: Span;
  /** For the printer to write above it. It may have many lines. */
  readonly comment?: string;
};

export type Script = readonly Command[];

export const isAssertion = (command: Command): command is Command & Assertion =>
  command.kind.startsWith('assert_');
