/**
 * `vdash reduce` beside Binaryen's `wasm-reduce`, on ten cases: the size that each reaches, and the checks that it spends.
 *
 *     npm run compare:reduce -- [--only vdash|wasm-reduce] [--keep FOLDER] [CASE…]
 *
 * It needs Binaryen, wabt and Perl on the PATH. Both reducers get the same file and the same shell script as their check,
 * which counts its own runs.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { root } from '../../.build/entries.js';
import { has, notFound, printTable, scratchFile, vdash } from './measure.js';

/** What wabt reads by default. Without this `wasm-reduce` would waste checks on forms that wabt refuses. */
const features = [
  'sign-ext',
  'mutable-globals',
  'nontrapping-float-to-int',
  'bulk-memory',
  'simd',
  'multivalue',
].map((name) => `--enable-${name}`);

/** A module from Binaryen's generator, which the hashes of a seed drive. */
function generated(seed: number): Uint8Array {
  const hashes = Array.from({ length: 2048 }, (_, i) => createHash('sha256').update(`${seed} ${i}`).digest());
  const noise = scratchFile('noise', Buffer.concat(hashes));
  return execFileSync('wasm-opt', [
    noise,
    '--translate-to-fuzz',
    '--denan',
    '--strip',
    '--strip-target-features',
    ...features,
    '-o',
    '-',
  ]);
}

/** A program of the benchmarks, with an export that takes no argument. */
function assembled(name: string): Uint8Array {
  const text = readFileSync(join(import.meta.dirname, 'programs', name), 'utf8');
  const input = text.replace(
    '(func (export "run")',
    () => '(func (export "main") (result i32) (call $run (i32.const 1))) (func $run',
  );
  return execFileSync('wat2wasm', ['-', '--output=-'], { input });
}

/** Ends a candidate that loops for ever after 0.1 s of processor time, however busy the machine is. */
const briefly = `perl -MTime::HiRes=setitimer -e 'setitimer(1, 0.1); exec @ARGV'`;

/** Pieces of shell. `$1` is the module. */
const run = (file: string): string =>
  `${briefly} wasm-interp --dummy-import-func --run-all-exports ${file} 2>&1`;
const traps = (message: string): string => `${run('"$1"')} | grep -q '${message}'`;
const refusedWithout = (feature: string): string =>
  `wasm-validate "$1" && ! wasm-validate --disable-${feature} "$1"`;
/** A tool that puts one instruction for another changes what the module does. */
const miscompiled = (right: string, wrong: string): string =>
  `wasm2wat "$1" | sed 's/${right}/${wrong}/' | wat2wasm - -o wrong.wasm && a=$(${run('"$1"')}) && b=$(${run('wrong.wasm')}) && [ "$a" != "$b" ]`;

const sqlite = (): Uint8Array => readFileSync(join(root, 'node_modules/sql.js/dist/sql-wasm.wasm'));

/** Each case takes the first seed whose module fails its check. */
const cases: Record<string, readonly [make: (seed: number) => Uint8Array, check: string]> = {
  'sqlite-refused': [sqlite, refusedWithout('saturating-float-to-int')],
  'vector-refused': [generated, refusedWithout('simd')],
  'two-instructions': [
    generated,
    `t=$(wasm2wat "$1") && echo "$t" | grep -q br_table && echo "$t" | grep -q i64.store`,
  ],
  'memory-trap': [generated, traps('out of bounds memory')],
  'conversion-trap': [generated, traps('integer overflow')],
  'wrong-xor': [generated, miscompiled('i32.xor', 'i32.or')],
  'wrong-load': [generated, miscompiled('i32.load8_u', 'i32.load8_s')],
  'wrong-branch': [generated, miscompiled('br_if [0-9]*', 'drop')],
  'wrong-rotation': [() => assembled('hash64.wat'), miscompiled('i64.rotl', 'i64.rotr')],
  'wrong-comparison': [() => assembled('sort.wat'), miscompiled('i32.lt_s', 'i32.lt_u')],
};

const reducers: Record<string, (input: string, check: string, output: string) => readonly string[]> = {
  vdash: (input, check, output) =>
    vdash('reduce', input, '--check', `sh "${check}"`, '--timeout', '60', '-o', output),
  'wasm-reduce': (input, check, output) => {
    const binaries = dirname(execFileSync('sh', ['-c', 'command -v wasm-opt'], { encoding: 'utf8' }).trim());
    const own = ['--test', 'test.wasm', '--working', output, '--binaries', binaries, '--timeout', '60'];
    return [
      'wasm-reduce',
      input,
      '--command',
      `sh '${check}' test.wasm`,
      ...own,
      ...features,
      '--extra-flags',
      features.join(' '),
    ];
  },
};

const { values, positionals } = parseArgs({
  options: { only: { type: 'string' }, keep: { type: 'string' } },
  allowPositionals: true,
});

const fails = (check: string, file: string): boolean =>
  spawnSync('sh', [check, file], { cwd: dirname(check) }).status === 0;

/** The bytes that a reducer ends with, and the checks that it has spent. */
function reduce(reducer: string, name: string, input: string, check: string): [number, number] {
  const [count, output] = [scratchFile('count', ''), scratchFile('reduced.wasm', '')];
  const [cwd, [program, ...args]] = [dirname(check), reducers[reducer]!(input, check, output)];
  const { status, stderr } = spawnSync(program!, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { ...process.env, BINARYEN_CORES: '1' },
  });
  const checks = statSync(count).size;
  if (status !== 0) throw new Error(`${reducer} failed on ${name}: ${stderr.slice(-500)}`);
  if (!fails(check, output)) throw new Error(`what ${reducer} made of ${name} does not fail`);
  if (values.keep !== undefined) copyFileSync(output, join(values.keep, `${name}.${reducer}.wasm`));
  return [statSync(output).size, checks];
}

if (!['wasm-reduce', 'wasm-opt', 'wasm-interp'].every(has))
  throw new Error(`not on the PATH: ${[...notFound].join(', ')}`);
const chosen = values.only === undefined ? Object.keys(reducers) : [values.only];
const rows = (positionals.length > 0 ? positionals : Object.keys(cases)).map((name) => {
  const [make, body] = cases[name]!;
  const check = scratchFile('check.sh', `printf . >> count\nexec > /dev/null 2>&1\n${body}\n`);
  const input = scratchFile('input.wasm', make(0));
  for (let seed = 1; !fails(check, input); seed++) {
    if (seed === 100) throw new Error(`no module fails the check of ${name}`);
    scratchFile('input.wasm', make(seed));
  }
  const row = [
    name,
    ...[statSync(input).size, ...chosen.flatMap((reducer) => reduce(reducer, name, input, check))].map((n) =>
      n.toLocaleString('en-US'),
    ),
  ];
  console.error(row.join(' '));
  return row;
});
const version = execFileSync('wasm-reduce', ['--version'], { encoding: 'utf8' }).trim();
printTable(`Beside ${version}`, [
  ['case', 'bytes', ...chosen.flatMap((reducer) => [`${reducer}: bytes`, 'checks'])],
  ...rows,
]);
