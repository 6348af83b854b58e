import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, test } from 'vitest';
import { builtCommand, root, scratch, vdash } from '../support/cli.js';
import { needs, tool } from '../support/needs.js';

needs(tool('clang'), tool('wasm-ld')).describe('a C program built with clang and wasi-libc', () => {
  let program;
  beforeAll(() => {
    program = join(scratch(), 'toolbox.wasm');
    execFileSync('clang', [
      '--target=wasm32-wasi',
      '-O1',
      '-o',
      program,
      join(root, 'proofs-tests/wasi/toolbox.c'),
    ]);
  });

  const command = (...args) => [builtCommand(), 'run', program, '--engine', 'compiled', ...args];

  test('loses no line when two runs append to one file', async () => {
    const cwd = scratch();
    const log = () =>
      promisify(execFile)(process.execPath, command('--dir', '.', 'log', 'f', '10000'), { cwd });
    await Promise.all([log(), log()]);
    expect(readFileSync(join(cwd, 'f')).length).toBe(2 * 10_000 * 8);
  });

  test('finds standard input silent until something is written to it', async () => {
    const child = spawn(process.execPath, command('poll', '1', 'poll', '999999', 'stdin'));
    let output = '';
    child.stdout.on('data', (data) => (output += data)).once('data', () => child.stdin.end('late'));
    await once(child, 'close');
    expect(output).toBe('silent\nready\nlate\n');
  });

  test.runIf(process.platform === 'linux')(
    'is given arguments and variables that are not UTF-8 as they are',
    () => {
      const script = String.raw`a=$(printf '\351'); mkdir $a; V=$a "$@" --dir $a --env V env write $a/$a x cat $a/$a`;
      const output = execFileSync('sh', ['-c', script, 'sh', process.execPath, ...command()], {
        cwd: scratch(),
      });
      expect(output.toString('latin1')).toBe('V=\xe9\nok\nx\n');
    },
  );

  describe.each(['reference', 'compiled'])('on the %s engine', (engine) => {
    const run = (commands, options = [], settings = {}) =>
      vdash(['run', program, '--engine', engine, ...options, '--', ...commands.split(' ')], settings);
    const lines = (...args) =>
      run(...args)
        .stdout.trimEnd()
        .split('\n');

    test('has its arguments, its streams and its exit status', () => {
      expect(run('grow echo --héj echo -1 stdin warn oh exit 3 echo no', [], { input: 'in' })).toMatchObject({
        stdout: 'grown ok\n--héj\n-1\nin\n',
        stderr: 'oh',
        status: 3,
      });
      expect([run('echo a').status, run('exit 256').status]).toEqual([0, 1]);
      expect(run('abort')).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('error: unreachable'),
      });
    });

    test('has clocks and random bytes', () => {
      const before = Math.floor(Date.now() / 1000);
      const [time, slept, first, second] = lines('time sleep random random');
      expect(Number(time)).toBeGreaterThanOrEqual(before);
      expect([slept, first === second]).toEqual(['slept', false]);
    });

    test('sees only the variables and the files that it is given', () => {
      const settings = { cwd: scratch({ 'a.txt': 'a' }), env: { SECRET: 's', SHARED: 'é' } };
      expect(lines('env cat a.txt', [], settings)).toEqual(['Capabilities insufficient']);
      const options = ['--env', 'A=1=2', '--env', 'SHARED', '--env', 'ABSENT', '--dir', '.'];
      expect(lines('env cat a.txt', options, settings)).toEqual(['A=1=2', 'SHARED=é', 'a']);
    });

    test('works on the files of a given folder', () => {
      const cwd = scratch({ 'box/old': '' });
      const commands =
        'mkdir /d/s write /d/s/f abc append /d/s/f de patch /d/s/f X mv /d/s/f /d/g ln /d/g /d/h rm /d/old';
      expect(
        lines(`${commands} size /d/h ls /d cat /d/s/../g cat /d/old`, ['--dir', 'box::/d'], { cwd }),
      ).toEqual([...Array(7).fill('ok'), '5', './ ../ g h s/ ', 'aXcde', 'No such file or directory']);
      expect(readFileSync(join(cwd, 'box/g'), 'utf8')).toBe('aXcde');
    });

    test('cannot get out of a given folder', () => {
      const cwd = scratch({ secret: 's', 'box/sub/mine': 'm' });
      const links = {
        up: '..',
        out: '../secret',
        absolute: join(cwd, 'secret'),
        new: '../new',
        inner: 'sub/mine',
        loop: 'loop',
      };
      for (const [name, target] of Object.entries(links)) symlinkSync(target, join(cwd, 'box', name));
      const refused = [
        'cat box/../secret',
        'cat box/sub/../../secret',
        'cat box/up/secret',
        'cat box/out',
        'cat box/absolute',
      ]
        .concat([
          'write box/new x',
          'size box/out',
          'ls box/up',
          'mv box/up/secret box/got',
          'ln box/up/secret box/got',
        ])
        .concat(['mv box/sub/mine box/../lost', 'mkdir box/up/made']);
      expect(
        lines(
          `${refused.join(' ')} symlink .. box/s mv box/. box/sub/all cat box/loop cat box/inner`,
          ['--dir', 'box'],
          { cwd },
        ),
      ).toEqual([
        ...refused.map(() => 'Capabilities insufficient'),
        'Capabilities insufficient',
        'Resource busy',
        'Symbolic link loop',
        'm',
      ]);
      expect(readdirSync(cwd).sort()).toEqual(['box', 'secret']);
    });
  });
});

describe('a module that calls WASI itself', () => {
  const run = (input, ...args) => vdash(['run', '-', ...args], { input });
  const write =
    '(import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))';
  const writing = (iovs) =>
    `(func (export "f") (result i32) (call $write (i32.const 1) (i32.const ${iovs}) (i32.const 1) (i32.const 8)))`;

  test.each([[-8], [0]])('is told EFAULT where the list at %i leads out of its memory', (iovs) => {
    const text = `${write} (memory (export "memory") 1) (data (i32.const 0) "\\ff\\ff\\00\\00\\02") ${writing(iovs)}`;
    expect(run(text, '--invoke', 'f').stdout).toBe('21 : i32\n');
  });

  test.each(['run', 'trace'])('writes to standard error under %s --json', (command) => {
    const input = `${write} (memory (export "memory") 1) (data (i32.const 0) "\\10\\00\\00\\00\\02") (data (i32.const 16) "hi") ${writing(0)}`;
    const { stdout, stderr } = vdash([command, '-', '--invoke', 'f', '--json'], { input });
    const objects = (command === 'run' ? [stdout] : stdout.trimEnd().split('\n')).map((each) =>
      JSON.parse(each),
    );
    expect([objects.at(-1).outcome, stderr]).toEqual(['returned', 'hi']);
  });

  test('must export its memory', () => {
    expect(run(write + writing(0), '--invoke', 'f')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('export a memory as "memory"'),
    });
  });

  test('is initialised before a call, if it is a library', () => {
    const text = `${write} (global (mut i32) (i32.const 0)) (func (export "_initialize") (global.set 0 (i32.const 7)))
      (func (export "f") (result i32) (global.get 0))`;
    expect(run(text, '--invoke', 'f').stdout).toBe('7 : i32\n');
  });

  test('is not run if a folder is missing', () => {
    expect(run(write, '--dir', 'absent')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('cannot open the folder absent'),
    });
  });
});
