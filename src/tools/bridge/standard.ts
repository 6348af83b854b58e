/**
 * The standard's text, ready to run: read, corrected by the errata, and given its builtins and hints.
 *
 * @module
 */
import { StandardError } from '../spec/errors.js';
import { fingerprintOf } from '../spec/ledger.js';
import { readSpecTec } from '../spec/spectec.js';
import type { Item } from '../spec/spectec.js';
import type { Spec } from '../spectec/core.js';
import { SpecTecError } from '../spectec/errors.js';
import { Interpreter } from '../spectec/interpreter.js';
import type { Builtin } from '../spectec/interpreter.js';
import { readSpec } from '../spectec/read/elaborate.js';
import type { Patch } from '../spectec/read/elaborate.js';
import { builtins } from './builtins.js';
import { binaryCorrections } from './corrections/binary.js';
import type { Correction } from './corrections/correction.js';
import { executionCorrections } from './corrections/execution.js';
import { numericsCorrections } from './corrections/numerics.js';
import { proposalCorrections } from './corrections/proposals.js';
import { soundnessCorrections } from './corrections/soundness.js';
import { syntaxCorrections } from './corrections/syntax.js';
import { textCorrections } from './corrections/text.js';
import { validationCorrections } from './corrections/validation.js';
import { hintsFor } from './hints.js';
import { upToDate } from './older-texts.js';

/** Those of the pinned text. */
export const corrections: readonly Correction[] = [
  ...syntaxCorrections,
  ...binaryCorrections,
  ...textCorrections,
  ...validationCorrections,
  ...numericsCorrections,
  ...executionCorrections,
  ...soundnessCorrections,
];

export interface StandardOptions {
  /** Leaves the corrections off. */
  readonly asWritten?: boolean;
  /** Leaves them off these definitions. */
  readonly uncorrected?: readonly string[];
}

export interface Standard {
  readonly spec: Spec;
  /** Its definitions as they are written, by the ledger's names. */
  readonly items: readonly Item[];
  readonly applied: readonly Correction[];
}

function patchOf({ erratum, kind, name, replace = [], append }: Correction): Patch {
  function replaced(text: string, [from, to]: readonly [string | RegExp, string]): string {
    // The fingerprint does not see layout, so neither may the search.
    const pattern =
      typeof from === 'string'
        ? from
            .replace(/[^\w\s]/g, '\\s*\\$&\\s*')
            .replace(/(?:\s|\\s\*)+/g, '\\s*')
            .replace(/^\\s\*|\\s\*$/g, '')
        : from.source;
    const result = text.replace(new RegExp(pattern, 'g'), () => to);
    if (result === text) throw new Error(`the correction "${erratum}" does not find ${from} in ${name}`);
    return result;
  }
  return {
    kind: kind === 'def' ? 'clause' : kind,
    name,
    rewrite: (text) => `${replace.reduce(replaced, text)}\n${append ?? ''}`,
  };
}

function read(
  files: ReadonlyMap<string, string>,
  { asWritten, uncorrected = [] }: StandardOptions,
): Standard {
  let items: readonly Item[];
  try {
    items = readSpecTec(files);
  } catch (error) {
    // The full reader says where, to the column.
    readSpec(files);
    throw error;
  }
  const stillNeeded = ({ kind, name, fingerprint, beside = name }: Correction): boolean =>
    !uncorrected.includes(name) &&
    !uncorrected.includes(beside) &&
    items.some((item) => item.name === beside) &&
    items.some((item) => item.name === name && item.kind === kind && fingerprintOf(item) === fingerprint);
  const applied = asWritten ? [] : [...corrections, ...proposalCorrections].filter(stillNeeded);
  return { spec: readSpec(upToDate(files, uncorrected), applied.map(patchOf)), items, applied };
}

/** `files` are the `.spectec` files of one version of the standard, by their paths. */
export function readStandard(files: ReadonlyMap<string, string>, options: StandardOptions = {}): Standard {
  try {
    return read(files, options);
  } catch (error) {
    throw error instanceof SpecTecError ? new StandardError(error.message) : error;
  }
}

export const interpreterOf = (
  spec: Spec,
  given: Readonly<Record<string, Builtin>> = builtins,
  tracked?: Iterable<string>,
): Interpreter => new Interpreter(spec, { builtins: given, hints: hintsFor, tracked });

export const loadStandard = (files: ReadonlyMap<string, string>, options?: StandardOptions): Interpreter =>
  interpreterOf(readStandard(files, options).spec);
