/**
 * The checks of the audit.
 *
 * @module
 */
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
