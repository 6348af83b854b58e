/**
 * The programs that an engine is put through.
 *
 * @module
 */
import { standardRules } from '../../execution/book.js';
import { generateProgram } from '../generator/generate.js';
import { generateNearMiss } from '../generator/near-miss.js';
import { allFeatures, usableFeatures } from '../generator/options.js';
import type { GeneratorOptions } from '../generator/options.js';
import type { Program } from '../generator/program.js';
import { Random } from '../generator/random.js';
import { typeIfValid } from '../generator/run.js';

const nearMissShare = 0.2;

/**
 * Mostly a valid program, and now and then a near miss. The change in a near miss may use any feature, so an
 * engine that lacks one is given only those that are invalid even with all of them.
 */
export function programFor(seed: number, options: GeneratorOptions): Program {
  if (new Random(seed, 3).chance(nearMissShare)) {
    const { program } = generateNearMiss(seed, options);
    const complete = usableFeatures(options.features).size === allFeatures.length;
    if (complete || typeIfValid(program.modules.at(-1)!.module, standardRules) === undefined) return program;
  }
  return generateProgram(seed, options);
}
