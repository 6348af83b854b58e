/** Builds posix.c for Linux and for WASI, and runs it in each way. */
import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, mkdtempSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../.build/entries.js';

/** The outcome of each case, by its name. */
export type Outcomes = Map<string, string>;

const onNodeWasi = `
  const [file, ...args] = process.argv.slice(1);
  const wasi = new (require('node:wasi').WASI)({ version: 'preview1', args: [file, ...args], preopens: { box: 'box' } });
  wasi.start(new WebAssembly.Instance(new WebAssembly.Module(fs.readFileSync(file)), wasi.getImportObject()));`;

/** Everything is made in `folder`. */
export function posixProgram(folder: string, sequences: number) {
  const [native, wasm, input] = ['posix', 'posix.wasm', 'input'].map((name) => join(folder, name)) as [
    string,
    string,
    string,
  ];
  const source = join(root, 'proofs-tests/wasi/posix.c');
  execFileSync('clang', ['-w', '-o', native, source]);
  execFileSync('clang', ['-w', '-O1', '--target=wasm32-wasi', '-o', wasm, source]);
  writeFileSync(input, '0123456789');

  function run(command: string, ...args: string[]): Outcomes {
    const [cwd, stdin] = [mkdtempSync(join(folder, 'run-')), openSync(input, 'r')];
    mkdirSync(join(cwd, 'box'));
    const { stdout } = spawnSync(command, [...args, 'box', String(sequences)], {
      cwd,
      stdio: [stdin, 'pipe', 'inherit'],
      maxBuffer: 2 ** 28,
    });
    closeSync(stdin);
    return new Map(
      [...String(stdout).matchAll(/^(.*?):(.*)$/gm)].map(([, name, outcome]) => [name!, outcome!]),
    );
  }

  return {
    onLinux: () => run(native),
    onNodeWasi: () => run(process.execPath, '--no-warnings', '--eval', onNodeWasi, wasm),
    onVdash: (command: string, engine: string) =>
      run(process.execPath, command, 'run', wasm, '--engine', engine, '--dir', 'box', '--'),
  };
}

/** To rename `d/g` to `d/` is wrong in two ways, and versions of Linux differ in which they tell. */
const inEitherVersion = (name: string, outcome: string | undefined) =>
  name === 'rename a file to d/' ? outcome?.replace('NOTEMPTY', 'NOTDIR') : outcome;

/** The names of the cases that came out otherwise, or not at all. */
export const differences = (expected: Outcomes, found: Outcomes): string[] =>
  [...expected.keys()].filter((name) => inEitherVersion(name, expected.get(name)) !== found.get(name));
