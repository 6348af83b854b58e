/**
 * Decoding a binary module by the text's grammar.
 *
 * @module
 */
import { findNameSection } from '../../binary/names.js';
import { Reader, hex } from '../../binary/reader.js';
import { readCustomName, readSections } from '../../binary/sections.js';
import { LimitError, MalformedError } from '../../syntax/errors.js';
import { emptyNames } from '../../syntax/modules.js';
import type { Custom, Module, Names } from '../../syntax/modules.js';
import type { Spec } from '../spectec/core.js';
import { Undecided } from '../spectec/errors.js';
import type { Interpreter } from '../spectec/interpreter.js';
import type { AddedForm } from './instructions.js';
import { module } from './modules.js';
import { interpreterOf } from './standard.js';
import { Untranslatable } from './translation.js';

/** The grammar drops custom sections. Names serve only messages, so they are read beside it, if they can be. */
function namesIn(bytes: Uint8Array): Names {
  const r = new Reader(bytes);
  const customs: Custom[] = [];
  try {
    readSections(r, (kind, end, after) => {
      if (kind === 'custom')
        customs.push({ name: readCustomName(r, end), bytes: r.take(end - r.position), after });
      else r.skip(end - r.position);
    });
  } catch (error) {
    if (!(error instanceof MalformedError)) throw error;
  }
  return findNameSection(customs)?.names ?? emptyNames();
}

/**
 * The module that `Bmodule` derives from the bytes. A grammar gives no reason for a refusal, so the error
 * points at the furthest byte that any production read.
 *
 * @throws MalformedError if it derives none.
 * @throws LimitError if it derives one that vdash cannot hold.
 * @throws Undecided if it derives several.
 */
export function decodeByText(text: Interpreter, bytes: Uint8Array): Module {
  const { values, reached } = text.parse('Bmodule', bytes);
  const [only, another] = values;
  if (another !== undefined)
    throw new Undecided(`Bmodule derives ${values.length} modules from these bytes`, 'Bmodule');
  if (only === undefined) {
    const last = bytes[reached];
    const where =
      last === undefined
        ? 'though it reads to the end of the input'
        : `and reads no further than 0x${hex(last)}`;
    const span = { start: Math.min(reached, bytes.length), end: Math.min(reached + 1, bytes.length) };
    throw new MalformedError(`malformed module: the grammar Bmodule derives nothing, ${where}`, span);
  }
  try {
    return { ...module.from(only), names: namesIn(bytes) };
  } catch (error) {
    throw error instanceof Untranslatable ? new LimitError(error.message) : error;
  }
}

/**
 * `Bmodule` asks `$free_instr` whether code names a data segment, and a proposal often has no clause of it for its
 * instructions. A review reports that. Here such an instruction names none, as `NOP` does, so that its tests can be read.
 */
function withFreeIndices(spec: Spec): Spec {
  const def = spec.defs.get('$free_instr');
  const nop = def?.clauses.find(({ head: [instr] }) => instr?.kind === 'case' && instr.tag === 'NOP');
  const type = def?.params[0]?.kind === 'value' ? def.params[0].type : undefined;
  if (!def || !nop || !type) return spec;
  const any = {
    ...nop,
    head: [{ kind: 'var', name: 'instr' } as const],
    variables: new Map([['instr', { type, dimension: [] }]]),
  };
  return { ...spec, defs: new Map(spec.defs).set(def.name, { ...def, clauses: [...def.clauses, any] }) };
}

/** The decoder of a book that adds these instructions. */
export function decoderOf(text: Interpreter, added: readonly AddedForm[]): (bytes: Uint8Array) => Module {
  let reader = added.length === 0 ? text : undefined;
  return (bytes) => decodeByText((reader ??= interpreterOf(withFreeIndices(text.spec))), bytes);
}
