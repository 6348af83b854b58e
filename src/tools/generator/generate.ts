/**
 * Programs that are valid by construction. Nothing here asks the validator.
 *
 * @module
 */
import { ProgramConfig } from './build/config.js';
import { buildProgram } from './build/program.js';
import { checkGeneratorOptions } from './options.js';
import type { GeneratorOptions } from './options.js';
import type { Program } from './program.js';
import { Random } from './random.js';

/** The options of a caller who gives none. What is derived from options is kept for each object. */
export const defaultOptions: GeneratorOptions = {};

/** The program of this seed, which is any safe integer. It validates, links and ends. */
export function generateProgram(seed: number, options: GeneratorOptions = defaultOptions): Program {
  checkGeneratorOptions('generateProgram', options);
  return buildProgram(new ProgramConfig(new Random(seed), options));
}
