/**
 * A trial is a program with what the standard expects of each of its steps. An engine is put through it, and
 * either agrees or has a first mismatch.
 *
 * @module
 */
import type { Threw, Trapped } from '../../execution/outcomes.js';
import type { GlobalInst, MemInst, TableInst } from '../../execution/runtime.js';
import type { Module } from '../../syntax/modules.js';
import type { FuncType } from '../../syntax/types.js';
import type { Call, HostFunction } from '../generator/program.js';
import type { Answer } from '../oracle/choices/patterns.js';
import type { OpenRange } from '../oracle/memory.js';

export interface ModuleStep {
  readonly kind: 'module';
  readonly name: string;
  readonly module: Module;
  readonly expected:
    | { readonly kind: 'instantiated' }
    | { readonly kind: 'invalid' | 'unlinkable'; readonly message: string; readonly rule: string | undefined }
    | Trapped
    | Threw;
}

export interface CallStep {
  readonly kind: 'call';
  readonly call: Call;
  readonly type: FuncType;
  readonly expected: { readonly kind: 'returned'; readonly results: readonly Answer[] } | Trapped | Threw;
}

/** A look at something exported, after all the calls. */
interface Reading<Kind, Inst> {
  readonly kind: Kind;
  readonly module: string;
  readonly name: string;
  /** Its index in that module. */
  readonly index: number;
  readonly inst: Inst;
}

export type GlobalStep = Reading<'global', GlobalInst> & { readonly value: Answer };
export type TableStep = Reading<'table', TableInst> & { readonly elements: readonly Answer[] };
export type MemoryStep = Reading<'memory', MemInst> & { readonly open: readonly OpenRange[] };

export type Step = ModuleStep | CallStep | GlobalStep | TableStep | MemoryStep;

export interface Trial {
  readonly hosts: readonly HostFunction[];
  readonly steps: readonly Step[];
  /** The calls that found their function, whether or not they became steps. */
  readonly calls: number;
  /** Those of which the outcome and every result can be checked. */
  readonly conclusive: number;
  /** Each growth that the steps take to succeed, by the size that it led to. */
  readonly growths: readonly { readonly kind: 'mem' | 'table'; readonly size: number }[];
}

// prettier-ignore
export type MismatchKind =
  | 'validity' | 'linking' | 'result' | 'missing-trap' | 'unexpected-trap' | 'exception'
  | 'global' | 'table' | 'memory' | 'error' | 'crash' | 'hang';

export interface Mismatch {
  readonly kind: MismatchKind;
  /** An index into the trial's steps. */
  readonly step: number;
  /** What the engine did. */
  readonly actual: string;
  /** The first element or byte that differs, if the engine can tell. */
  readonly cell?: number;
  /** What the engine printed, if `actual` has only a part of it. */
  readonly output?: string;
}

/** A crash or a hang that a fresh process did not repeat, or a resource that the engine ran out of. */
export interface Incident {
  readonly kind: 'crash' | 'hang' | 'exhausted';
  readonly actual: string;
}

export interface CheckOptions {
  /** For shrinking: a hang is then called sooner, and may be a false one. */
  readonly hurried?: boolean;
  readonly onIncident?: (incident: Incident) => void;
}

/** What an engine may be unable to be asked, whichever features it has. */
// prettier-ignore
export const abilities = [
  'invalid-modules', 'unlinkable-modules', 'failed-instantiation', 'nan-patterns', 'either', 'references', 'globals',
] as const;
export type Ability = (typeof abilities)[number];

export interface Engine {
  /** Whether values reach it and come back through the JavaScript API. */
  readonly javascript: boolean;
  /** Its first mismatch. */
  check(trial: Trial, options?: CheckOptions): Promise<Mismatch | undefined>;
  /** Whether it reads this trial's modules in the text format too, where that matters. */
  readsText(trial: Trial, mismatch: Mismatch): Promise<boolean>;
  /**
   * The mismatch with the byte or element at fault. Only an engine that can read a memory or a table in no other way
   * than by running code has this, since it takes many runs.
   */
  pinpoint?(trial: Trial, mismatch: Mismatch): Promise<Mismatch>;
  /** Makes the next check start a fresh process. An engine needs it if one process does many checks. */
  restart?(): void;
  close(): void;
}

export const isBreakdown = ({ kind }: Mismatch): boolean => kind === 'crash' || kind === 'hang';

/** The kind of mismatch where an engine does not end a step as expected. `actual` is how it ended, if that is known. */
export function kindOfMismatch(step: Step, actual?: string): MismatchKind {
  if (step.kind !== 'module' && step.kind !== 'call') return actual === 'error' ? 'error' : step.kind;
  const ends = [step.expected.kind, actual];
  if (ends.includes('invalid')) return 'validity';
  if (ends.includes('unlinkable')) return 'linking';
  if (step.expected.kind === 'trapped') return 'missing-trap';
  if (ends.includes('threw')) return 'exception';
  if (actual === 'trapped') return 'unexpected-trap';
  return actual === 'error' || step.kind === 'module' ? 'error' : 'result';
}
