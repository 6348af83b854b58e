import { beforeAll, expect, test } from 'vitest';
import { builtCommand, scratch } from '../support/cli.js';
import { needs, tool } from '../support/needs.js';
import { differences, posixProgram } from './posix.js';

const onLinux = { what: 'Linux', path: '/', present: process.platform === 'linux' };

needs(onLinux, tool('clang'), tool('wasm-ld')).describe('a C program that is also built for Linux', () => {
  let program, linux;
  beforeAll(() => {
    program = posixProgram(scratch(), 20);
    linux = program.onLinux();
  }, 300_000);

  test.each(['reference', 'compiled'])(
    'answers alike on the %s engine, but where the manual says',
    (engine) => {
      expect(differences(linux, program.onVdash(builtCommand(), engine))).toEqual([
        'a link that leads up',
        'a path above its descriptor',
        'times in nanoseconds',
      ]);
    },
  );
});
