/**
 * What vdash and its driver in a JavaScript runtime say to each other. The driver imports only types from here.
 *
 * A value is a string: a number as JavaScript prints it or `-0`, a bigint with its `n`, `null`, `extern 3`, and from
 * the engine also `function`, `object` or `undefined`.
 *
 * @module
 */

/** Each line of the driver's begins with this, since an engine may print things too. */
export type Marker = 'vdash-driver ';

/** `wasm` is in hexadecimal. `expect` lets the driver stop where the engine has gone wrong. */
export type Task =
  | { readonly op: 'module'; readonly module: string; readonly wasm: string; readonly expect: string }
  | {
      readonly op: 'call';
      readonly module: string;
      readonly name: string;
      readonly args: readonly string[];
      readonly results: number;
      readonly expect: string;
    }
  | { readonly op: 'global' | 'memory'; readonly module: string; readonly name: string }
  | {
      readonly op: 'table';
      readonly module: string;
      readonly name: string;
      readonly wide: boolean;
      readonly size: number;
    };

export interface Job {
  /** The host's functions, with a value or the index of an argument for each result; and a module that gives them their types. */
  readonly host?: {
    readonly module: string;
    readonly wasm: string;
    readonly returns: readonly (readonly (string | number)[])[];
  };
  readonly tasks: readonly Task[];
  /** Report each task as it ends, so that a crash or a hang can be placed. */
  readonly eager: boolean;
}

export interface TaskResult {
  readonly end:
    | 'instantiated'
    | 'returned'
    | 'read'
    | 'invalid'
    | 'unlinkable'
    | 'trapped'
    | 'threw'
    | 'exhausted'
    | 'error';
  readonly message?: string;
  readonly values?: readonly string[];
  /** Elements of a table, or bytes of a memory. */
  readonly size?: number;
  /** The stretches of a memory that are not all zero: an offset, and the bytes in hexadecimal. */
  readonly stretches?: readonly (readonly [number, string])[];
}

export type Report =
  | { readonly ready: true }
  | { readonly unusable: string }
  | { readonly results: readonly TaskResult[]; readonly done: boolean };
