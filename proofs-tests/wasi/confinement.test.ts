import { lstatSync, mkdirSync, readFileSync, readdirSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { check } from '../support/property.js';
import { buffer, creat, follow, out, program, trunc } from './program.js';

/** Descriptor 3 is box, 4 is box/a, and 5 is box/a/b. What is outside has the same names. */
function nested(...more) {
  const top = scratch({ 'box/f': 'mine', 'outside/f': 'SECRET', 'outside/b/f': 'SECRET' });
  mkdirSync(join(top, 'box/a/b'), { recursive: true });
  const links = {
    out: '../outside',
    up: '..',
    file: '../outside/f',
    root: join(top, 'outside'),
    new: '../outside/new',
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(top, 'box', name));
  return { top, ...program(['box', 'box/a', 'box/a/b', ...more].map((path) => join(top, path))) };
}

describe('a granted folder inside another', () => {
  test('is the same folder after a link has taken its name', () => {
    const { call, open, top } = nested();
    expect([call('path_rename', 3, 'a', 3, 'moved'), call('path_rename', 3, 'out', 3, 'a')]).toEqual([
      'ok',
      'ok',
    ]);
    expect([open(4, 'f'), open(5, 'f'), call('path_create_directory', 5, 'made')]).toEqual([
      'ENOENT',
      'ENOENT',
      'ok',
    ]);
    expect(readdirSync(join(top, 'box/moved/b'))).toEqual(['made']);
  });

  test('is empty once it is removed, whatever takes its name', () => {
    const { call, open, result } = nested();
    const answers = [
      call('path_remove_directory', 4, 'b'),
      call('path_remove_directory', 3, 'a'),
      call('path_rename', 3, 'out', 3, 'a'),
    ];
    expect(answers).toEqual(['ok', 'ok', 'ok']);
    expect([open(4, 'f'), open(5, 'f'), open(5, 'x', { how: creat })]).toEqual([
      'ENOENT',
      'ENOENT',
      'ENOENT',
    ]);
    expect([call('fd_readdir', 5, buffer, 999, 0n, out), result()]).toEqual(['ok', 0]);
  });

  test('is not taken for what another process has put at its path', () => {
    const { open, top } = nested();
    renameSync(join(top, 'box/a'), join(top, 'box/moved'));
    renameSync(join(top, 'box/out'), join(top, 'box/a'));
    expect([open(4, 'f'), open(5, 'f')]).toEqual(['ENOENT', 'ENOENT']);
  });
});

test('a hard link cannot be made to what is outside', () => {
  const { call, open } = nested();
  expect(call('path_link', 3, follow, 'file', 3, 'x')).toBe('ENOTCAPABLE');
  call('path_link', 3, 0, 'file', 3, 'x');
  expect(open(3, 'x')).toBe(process.platform === 'linux' ? 'ENOTCAPABLE' : 'ENOENT');
});

test.each(['/etc', '..', 'a/../..', 'a/..'])('a link to %s cannot be made', (target) => {
  expect(nested().call('path_symlink', target, 5, 'x')).toBe('ENOTCAPABLE');
});

describe('whatever a program does through nested grants', () => {
  const name = fc.constantFrom(
    'a',
    'a',
    'b',
    'f',
    'x',
    'out',
    'out',
    'up',
    'file',
    'root',
    'new',
    'outside',
    '..',
    '.',
  );
  const path = fc.oneof(
    { weight: 4, arbitrary: name },
    fc.tuple(name, name).map((two) => two.join('/')),
    name.map((one) => `${one}/`),
  );
  const fd = fc.constantFrom(3, 3, 3, 4, 5, 6, 7);
  const lookup = fc.constantFrom(0, follow);
  const step = (call, ...operands) =>
    fc.tuple(
      fc.constant(call),
      ...operands.map((each) => (each instanceof fc.Arbitrary ? each : fc.constant(each))),
    );
  const steps = fc.array(
    fc.oneof(
      { weight: 4, arbitrary: step('path_rename', fd, path, fd, path) },
      // Aimed at the grants, since chance alone seldom frees a name and then puts a link there.
      { weight: 2, arbitrary: step('path_rename', 3, fc.constantFrom('a', 'a/b'), 3, name) },
      {
        weight: 2,
        arbitrary: step(
          'path_rename',
          3,
          fc.constantFrom('out', 'up', 'root'),
          3,
          fc.constantFrom('a', 'a/b'),
        ),
      },
      step('path_link', fd, lookup, path, fd, path),
      step('path_symlink', path, fd, path),
      step('path_create_directory', fd, path),
      step('path_remove_directory', fd, path),
      step('path_unlink_file', fd, path),
      step('path_filestat_set_times', fd, lookup, path, 0n, 0n, 5),
      step(
        'path_open',
        fd,
        lookup,
        path,
        fc.constantFrom(0, creat, trunc),
        fc.constantFrom(-1n, ~64n),
        -1n,
        0,
        out,
      ),
    ),
    { minLength: 30, maxLength: 30 },
  );

  const staysInside = (...more) =>
    fc.property(steps, (calls) => {
      const { top, call, open, read, closeAll } = nested(...more);
      const outside = () =>
        ['.', 'outside', 'outside/f', 'outside/b', 'outside/b/f'].map((each) => {
          const stats = lstatSync(join(top, each), { bigint: true });
          return [
            stats.ino,
            stats.nlink,
            stats.mtimeNs,
            (stats.isFile() ? readFileSync : readdirSync)(join(top, each), 'utf8'),
          ];
        });
      const before = outside();
      for (const each of calls) call(...each);
      const seen = [3, 4, 5, 6, 7].flatMap((at) => ['f', 'x', 'b/f'].map((file) => open(at, file)));
      const texts = seen.filter((each) => typeof each === 'number').map(read);
      closeAll();
      expect(texts).not.toContain('SECRET');
      expect(outside()).toEqual(before);
    });

  test('nothing outside is read or changed', () => check(staysInside(), { numRuns: 100 }));

  test('the check notices when the outside is within reach', () => {
    expect(() => check(staysInside('outside'), { endOnFailure: true })).toThrow('Property failed');
  });
});
