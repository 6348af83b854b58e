/**
 * The checks of the audit.
 *
 * @module
 */
import type { ItemName } from '../spec/spectec.js';
import { checkAppendix } from './appendix.js';
import { checkBinary } from './binary.js';
import type { Check } from './check.js';
import { checkDefs } from './defs.js';
import { checkNotation } from './notation.js';
import { checkReading } from './reading.js';
import { steps } from './steps.js';
import { checkText } from './text.js';
import { checkValidation } from './validation.js';

/** These run both sides on the same questions, so what the text goes through for them counts as checked. */
export const comparisons: Readonly<Record<string, Check>> = {
  validation: checkValidation,
  steps,
  defs: checkDefs,
  binary: checkBinary,
  text: checkText,
  appendix: checkAppendix,
};

/** These only read. They can find a fault, but they check no definition. */
export const readings: Readonly<Record<string, Check>> = { reading: checkReading, notation: checkNotation };

/** The checks that put questions to a definition. A syntax is asked nothing. */
export function checksOf({ kind, name }: ItemName, file: string): readonly string[] {
  if (kind === 'grammar') return [name.startsWith('B') ? 'binary' : 'text'];
  if (kind === 'def') {
    const chapter = /-([a-z]+)[^/]*$/.exec(file)?.[1] ?? '';
    return ['defs', chapter === 'execution' ? 'steps' : chapter];
  }
  if (kind !== 'rule') return [];
  if (/^(Step|Eval_expr)/.test(name)) return ['steps'];
  if (file.includes('-validation')) return ['validation'];
  // A rule that is removed has no file any more, and the appendix has rules of validation too.
  return file === '' || file.includes('.contexts') ? ['validation', 'appendix'] : ['appendix'];
}
