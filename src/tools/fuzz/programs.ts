/**
 * The programs that an engine is put through.
 *
 * @module
 */
import { standardRules } from '../../execution/book.js';
import type { Module } from '../../syntax/modules.js';
import { generateProgram } from '../generator/generate.js';
import { generateDeadCode, generateNearMiss } from '../generator/near-miss.js';
import { allFeatures, bookOf, usableFeatures } from '../generator/options.js';
import type { GeneratorOptions } from '../generator/options.js';
import type { Program } from '../generator/program.js';
import { Random } from '../generator/random.js';
import { typeIfValid } from '../generator/run.js';
import { withLoggedHosts } from './corpus/stubs.js';

const nearMissShare = 0.2;
/** With these, a campaign of 1,000 programs makes each change to each kind of instruction about a dozen times. */
const [deadCodeShare, deadCodeModules] = [0.08, 64];

/**
 * Mostly a valid program, and now and then a near miss, or many tiny ones in dead code. The change in a near miss may
 * use any feature, so an engine that lacks one is given only those that are invalid even with all of them.
 */
export function programFor(seed: number, options: GeneratorOptions): Program {
  const complete = usableFeatures(options.features).size === allFeatures.length;
  const suits = (module: Module): boolean =>
    complete || typeIfValid(module, bookOf(options) ?? standardRules) === undefined;
  const form = new Random(seed, 3).fraction();
  if (form < nearMissShare) {
    const { program } = generateNearMiss(seed, options);
    if (suits(program.modules.at(-1)!.module)) return program;
  } else if (form < nearMissShare + deadCodeShare) {
    const modules = generateDeadCode(seed, options, deadCodeModules).filter(suits);
    return { hosts: [], modules: modules.map((module, i) => ({ name: `m${i}`, module })), calls: [] };
  }
  return generateProgram(seed, options);
}

/**
 * A program for an optimiser, which need not validate but may drop or change a call of the host. An empty group of
 * types defines nothing, and Binaryen refuses a module that has one.
 */
export function programForTool(seed: number, options: GeneratorOptions): Program {
  const program = generateProgram(seed, options);
  const modules = program.modules.map(({ name, module }) => ({
    name,
    module: { ...module, types: module.types.filter(({ length }) => length > 0) },
  }));
  return withLoggedHosts({ ...program, modules });
}
