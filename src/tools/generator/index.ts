/**
 * Random WebAssembly programs: valid ones, near misses, a way to run them and a way to shrink them.
 * docs/generator.md is the guide.
 *
 * @module vdash/generator
 */
import '../../proposals/all.js';

export { nearMisses, validPrograms } from './arbitraries.js';
export { generateProgram } from './generate.js';
export { generateNearMiss } from './near-miss.js';
export { firstDifference, showObservation } from './observations.js';
export { allFeatures, nearMissKinds } from './options.js';
export { hostModule, hostName } from './program.js';
export { runProgram } from './run.js';
export { shrink, shrinkAsync } from './shrink.js';
export { printProgram } from './witness.js';

export type { NearMiss } from './near-miss.js';
export type { Ending, ExportedState, Observation, Seen, SeenRef } from './observations.js';
export type { Feature, GeneratorOptions, NearMissKind, Weights } from './options.js';
export type { Argument, Call, Constant, HostFunction, NamedModule, Program } from './program.js';
export type { RunSettings } from './run.js';
export type { ShrinkOptions } from './shrink.js';
