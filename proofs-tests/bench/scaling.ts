/** What ten times the input costs, for each way in which an input can be large. */
import { moduleEncode, moduleParse } from '../../src/embedding/index.js';
import { measure, printTable, scratchFile, showRatio, showSeconds, vdash } from './measure.js';
import type { Command, Settings } from './measure.js';

const times = (n: number, line: (i: number) => string): string =>
  Array.from({ length: n }, (_, i) => line(i)).join('\n');

const main = (body: string): string => `(func (export "main") (result i32) ${body})`;

/** For each shape, the smaller size, and a module of any size whose `main` runs through all of it. */
const modules: Record<string, [number, (n: number) => string]> = {
  functions: [
    20_000,
    (n) =>
      times(n, (i) => `(func (result i32) i32.const ${i})`) +
      main(`i32.const 0 ${times(n, (i) => `call ${i} i32.add`)}`),
  ],
  'instructions in a body': [
    100_000,
    (n) => main(`i32.const 0 ${times(n / 2, (i) => `i32.const ${i} i32.add`)}`),
  ],
  'nested blocks': [
    10_000,
    (n) => main(`${times(n, () => 'block (result i32)')} i32.const 0 ${times(n, () => 'end')}`),
  ],
  types: [
    20_000,
    (n) =>
      times(n, (i) => `(type (struct (field (ref null ${Math.max(0, i - 1)}))))`) +
      main(`struct.new_default ${n - 1} ref.is_null`),
  ],
};

const script = (n: number): string =>
  times(
    n / 10,
    (i) =>
      `(module ${main(`i32.const ${i}`)})\n${times(9, () => `(assert_return (invoke "main") (i32.const ${i}))`)}`,
  );

export function scaling(settings: Settings): void {
  const row = (what: string, n: number, command: (n: number) => Command): string[] => {
    const [small, large] = measure([command(n), command(10 * n)], settings);
    const ratios = [large!.seconds / small!.seconds, large!.megabytes / small!.megabytes];
    return [
      what,
      n.toLocaleString('en'),
      showSeconds(small!.seconds),
      showSeconds(large!.seconds),
      ...ratios.map(showRatio),
    ];
  };
  const run = (name: string, contents: string | Uint8Array) =>
    vdash('run', scratchFile(name, contents), '--invoke', 'main');
  printTable('Ten times the input: reading, validating and running it', [
    ['input', 'n', 'at n', 'at 10 n', 'time', 'memory'],
    ...Object.entries(modules).flatMap(([what, [size, text]]) => [
      row(`${what}, text`, size, (n) => run(`${n}.wat`, text(n))),
      row(`${what}, binary`, size, (n) => run(`${n}.wasm`, moduleEncode(moduleParse(text(n))))),
    ]),
    row('commands in a script', 20_000, (n) => vdash('wast', scratchFile(`${n}.wast`, script(n)))),
  ]);
}
