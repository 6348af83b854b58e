/**
 * The programs in programs/, each sized to take a given number of the standard's steps. Each exports
 * `run`, whose work is linear in its argument and whose result is a checksum.
 */
import { readFileSync, readdirSync } from 'node:fs';
import { basename } from 'node:path';
import * as v from '../../src/embedding/index.js';
import { scratchFile } from './measure.js';

export interface Program {
  readonly name: string;
  /** A binary module that exports only `main`, which takes nothing and gives the checksum. */
  readonly file: string;
}

const folder = new URL('programs/', import.meta.url);

function stepsOf(module: v.Module, n: number): number {
  const store = v.storeInit();
  const made = v.moduleInstantiate(store, module);
  if (made.kind !== 'instantiated') throw new Error(`a benchmark program ${made.kind}`);
  const run = v.prepareInvocation(store, v.instanceExport(made.instance, 'run', 'func'), [v.i32(n)]);
  run.resume();
  return run.fuelUsed;
}

function sized(module: v.Module, steps: number): v.Module {
  const n = Math.max(1, Math.round((steps * 16) / (stepsOf(module, 32) - stepsOf(module, 16))));
  const run = module.exports.find(({ name }) => name === 'run')!.index;
  const builder = new v.ModuleBuilder({ ...module, exports: [] });
  const main = builder.func({
    type: { params: [], results: ['i32'] },
    body: [v.instr.i32Const(n), v.instr.call(run)],
  });
  return builder.export('main', 'func', main).build();
}

export function programs(steps: number): Program[] {
  return readdirSync(folder).map((file) => {
    const name = basename(file, '.wat');
    const module = v.moduleParse(readFileSync(new URL(file, folder), 'utf8'));
    return { name, file: scratchFile(`${name}-${steps}.wasm`, v.moduleEncode(sized(module, steps))) };
  });
}

/** Engines write an i32 signed or unsigned, amid other text. */
export function requireChecksum(name: string, outputs: readonly string[]): void {
  const [expected, ...others] = outputs.map((output) =>
    (output.match(/(?<![\w.])-?\d+(?![\w.])/g) ?? []).map((n) => Number(n) | 0),
  );
  if (!others.every((numbers) => numbers.includes(expected![0]!)))
    throw new Error(`the engines disagree on ${name}: ${outputs.map((each) => each.trim()).join(' / ')}`);
}
