import { execFileSync } from 'node:child_process';
import {
  closeSync,
  constants,
  openSync,
  readFileSync,
  readSync,
  readdirSync,
  statSync,
  symlinkSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rightsOf } from '../../src/tools/wasi/rights.js';
import { scratch } from '../support/cli.js';
import { needs, tool } from '../support/needs.js';
import {
  append,
  buffer,
  creat,
  directory,
  nonblock,
  out,
  program,
  reading,
  trunc,
  writing,
} from './program.js';

function inBox() {
  const box = scratch({ f: 'abcdef', 'd/g': '' });
  return { box, contents: (name = 'f') => readFileSync(join(box, name), 'latin1'), ...program([box]) };
}

const linux = test.runIf(process.platform === 'linux');

describe('a path', () => {
  test('that begins with a byte order mark names another file', () => {
    const { call, open, contents } = inBox();
    const marked = '\xef\xbb\xbff';
    expect([call('path_unlink_file', 3, marked), call('path_rename', 3, marked, 3, 'x')]).toEqual([
      'ENOENT',
      'ENOENT',
    ]);
    expect(call('fd_write', open(3, marked, { how: creat | trunc, rights: writing }), ['new'], out)).toBe(
      'ok',
    );
    expect([contents(), contents('\ufefff')]).toEqual(['abcdef', 'new']);
  });

  linux('that is not UTF-8 is made, listed and removed as it is', () => {
    const { call, open, text, box } = inBox();
    open(3, 'caf\xe9', { how: creat });
    expect(readdirSync(box, 'latin1').sort()).toEqual(['caf\xe9', 'd', 'f']);
    expect([call('fd_readdir', 3, buffer, 999, 0n, out), text()]).toEqual([
      'ok',
      expect.stringContaining('caf\xe9'),
    ]);
    expect(['caf\xe8', 'caf\xe9'].map((name) => call('path_unlink_file', 3, name))).toEqual(['ENOENT', 'ok']);
  });

  test('that ends in a slash does not reach through a link to remove or move a folder', () => {
    const { call, box } = inBox();
    symlinkSync('d', join(box, 'link'));
    const answers = [
      call('path_remove_directory', 3, 'link/'),
      call('path_unlink_file', 3, 'link/'),
      call('path_rename', 3, 'link/', 3, 'x'),
    ];
    expect(answers).toEqual(['ENOTDIR', 'ENOTDIR', 'ENOTDIR']);
    expect(readdirSync(box).sort()).toEqual(['d', 'f', 'link']);
  });

  test('is refused if it is absolute, has a zero in it, or is too long', () => {
    const { open } = inBox();
    expect(['/f', 'f\0', './'.repeat(2048)].map((path) => open(3, path))).toEqual([
      'ENOTCAPABLE',
      'EINVAL',
      'ENAMETOOLONG',
    ]);
  });
});

test('a listing fills a short buffer to its end, and goes on from a cookie', () => {
  const { call, result, text, memory } = inBox();
  expect([call('fd_readdir', 3, buffer, 30, 0n, out), result()]).toEqual(['ok', 30]);
  call('fd_readdir', 3, buffer, 999, memory.readBigUInt64LE(buffer), out);
  expect([result(), text().slice(24, 26)]).toEqual([3 * 24 + '..df'.length, '..']);
});

linux('it is the system that appends, whether the flag is given at first or later', () => {
  const { call, open, box } = inBox();
  const appending = () =>
    readdirSync('/proc/self/fd').flatMap((fd) => {
      if (statSync(`/proc/self/fd/${fd}`, { throwIfNoEntry: false })?.ino !== statSync(join(box, 'f')).ino)
        return [];
      const [, flags] = /flags:\s*(\d+)/.exec(readFileSync(`/proc/self/fdinfo/${fd}`, 'utf8'));
      return (parseInt(flags, 8) & constants.O_APPEND) !== 0;
    });
  const fd = open(3, 'f', { rights: -1n, flags: append });
  expect(appending()).toEqual([true]);
  expect([call('fd_fdstat_set_flags', fd, 0), ...appending()]).toEqual(['ok', false]);
  expect([call('fd_fdstat_set_flags', fd, append), ...appending()]).toEqual(['ok', true]);
});

describe('a descriptor', () => {
  test('takes the lowest free number, even that of a stream or a grant', () => {
    const { call, open } = inBox();
    expect([open(3, '.'), call('fd_close', 0), call('fd_close', 3), open(4, 'f'), open(4, 'd')]).toEqual([
      4,
      'ok',
      'ok',
      0,
      3,
    ]);
    expect(call('fd_prestat_get', 3, out)).toBe('EBADF');
  });

  test('is renumbered only onto one that is open, and stays open if that is itself', () => {
    const { call, open, read } = inBox();
    const fd = open(3, 'f');
    expect([9, fd, 0].map((to) => call('fd_renumber', fd, to))).toEqual(['EBADF', 'ok', 'ok']);
    expect([read(fd), read(0)]).toEqual(['EBADF', 'abcdef']);
  });

  test('of a grant tells its name, if there is room', () => {
    const { call, memory } = inBox();
    expect([2, 3].map((room) => call('fd_prestat_dir_name', 3, buffer, room))).toEqual([
      'ENAMETOOLONG',
      'ok',
    ]);
    expect(memory.toString('latin1', buffer, buffer + 4)).toBe('box\0');
  });
});

describe('rights', () => {
  const without = (...names) => ~BigInt(rightsOf(...names));

  test.each([
    ['fd_advise', 0n, 0n, 0],
    ['fd_allocate', 0n, 1n],
    ['fd_fdstat_set_flags', 0],
    ['fd_filestat_get', out],
    ['fd_filestat_set_size', 0n],
    ['fd_filestat_set_times', 0n, 0n, 0],
    ['fd_seek', 1n, 0, out],
    ['fd_sync'],
  ])('%s needs the right of that name', (name, ...operands) => {
    const { call, open } = inBox();
    const answers = [without(name), -1n].map((rights) => call(name, open(3, 'f', { rights }), ...operands));
    expect(answers).toEqual(['ENOTCAPABLE', 'ok']);
  });

  test.each([
    ['fd_readdir', 'fd_readdir', buffer, 99, 0n, out],
    ['path_create_directory', 'path_create_directory', 'x'],
    ['path_create_file', 'path_open', 0, 'x', creat, 0n, 0n, 0, out],
    ['path_filestat_get', 'path_filestat_get', 0, 'f', out],
    ['path_filestat_set_size', 'path_open', 0, 'f', trunc, writing, 0n, 0, out],
    ['path_filestat_set_times', 'path_filestat_set_times', 0, 'f', 0n, 0n, 0],
    ['path_link_source', 'path_link', 0, 'f', 3, 'x'],
    ['path_open', 'path_open', 0, 'f', 0, 0n, 0n, 0, out],
    ['path_rename_source', 'path_rename', 'f', 3, 'x'],
    ['path_unlink_file', 'path_unlink_file', 'f'],
  ])('a folder without %s refuses %s', (right, name, ...operands) => {
    const { call, open } = inBox();
    const lesser = open(3, '.', { how: directory, rights: without(right, 'fd_write') });
    expect([lesser, 3].map((fd) => call(name, fd, ...operands))).toEqual(['ENOTCAPABLE', 'ok']);
  });

  test('can be given up, and not taken back', () => {
    const { call, open, read } = inBox();
    const fd = open(3, 'f', { rights: reading | writing });
    expect(
      [reading, reading | writing].map((rights) => call('fd_fdstat_set_rights', fd, rights, 0n)),
    ).toEqual(['ok', 'ENOTCAPABLE']);
    expect([call('fd_write', fd, ['x'], out), call('fd_pread', fd, ['x'], 0n, out), read(fd)]).toEqual([
      'EBADF',
      'ENOTCAPABLE',
      'abcdef',
    ]);
  });

  test('are bounded by what the folder hands down', () => {
    const { open } = inBox();
    const fd = open(3, '.', { inheriting: reading });
    expect([writing, reading].map((rights) => open(fd, 'f', { rights, inheriting: 0n }))).toEqual([
      'ENOTCAPABLE',
      5,
    ]);
  });
});

test('a call with a bad address does nothing', () => {
  const { call, open, contents, memory } = inBox();
  const answers = [
    call('path_open', 3, 0, 'f', trunc, writing, 0n, 0, memory.length - 3),
    call('fd_write', open(3, 'f', { rights: writing }), ['x'], -1),
    call('args_get', out + 8, memory.length - 2),
  ];
  expect([...answers, contents(), memory.readUInt32LE(out + 8)]).toEqual([
    'EFAULT',
    'EFAULT',
    'EFAULT',
    'abcdef',
    0,
  ]);
});

test('operands that mean nothing are refused', () => {
  const { call, open } = inBox();
  const answers = [
    call('clock_res_get', 4, out),
    call('clock_time_get', 4, 0n, out),
    call('fd_filestat_set_times', 3, 0n, 0n, 3),
    call('fd_filestat_set_times', 3, 0n, 0n, 16),
    call('fd_fdstat_set_flags', 3, 32),
    call('poll_oneoff', buffer, buffer, 0, out),
    open(3, 'f', { how: 16 }),
    open(3, 'f', { lookup: 2 }),
  ];
  expect(answers).toEqual(answers.map(() => 'EINVAL'));
});

test('standard input that is a file is left where the program stopped reading', () => {
  const input = openSync(join(scratch({ f: 'abcdef' }), 'f'), 'r');
  const { call } = program([], [input, 2, 2]);
  const rest = Buffer.alloc(9);
  expect([call('fd_read', 0, ['__'], out), call('fd_close', 0)]).toEqual(['ok', 'ok']);
  expect(rest.toString('utf8', 0, readSync(input, rest))).toBe('cdef');
  closeSync(input);
});

describe('poll_oneoff', () => {
  const hour = 3600n * 10n ** 9n;
  const [clock, toRead, toWrite] = [0, 1, 2];

  /** Each subscription is a type, a clock or descriptor, and a timeout. Each event is its index, error, bytes and flags. */
  function poll({ memory, call, result }, ...subscriptions) {
    subscriptions.forEach(([type, subject, timeout = 0n], i) =>
      [i, type, subject, timeout, 0, 0].forEach((word, k) =>
        memory.writeBigUInt64LE(BigInt(word), buffer + 48 * i + 8 * k),
      ),
    );
    expect(call('poll_oneoff', buffer, buffer, subscriptions.length, out)).toBe('ok');
    return Array.from({ length: result() }, (_, i) =>
      [0, 8, 16, 24].map((at) => memory.readUInt16LE(buffer + 32 * i + at)),
    );
  }

  test('tells of the clock that is due, and not of a later one', () => {
    expect(poll(inBox(), [clock, 1, hour], [clock, 0, 1000n])).toEqual([[1, 0, 0, 0]]);
  });

  test('tells how much of a file is left, and what is wrong with each subscription', () => {
    const box = inBox();
    const fd = box.open(3, 'f');
    box.call('fd_seek', fd, 2n, 0, out);
    const [badf, inval] = [8, 28];
    expect(poll(box, [toRead, fd], [toWrite, fd], [toRead, 9], [clock, 7], [clock, 1, hour])).toEqual([
      [0, 0, 4, 0],
      [1, badf, 0, 0],
      [2, badf, 0, 0],
      [3, inval, 0, 0],
    ]);
  });

  needs(tool('mkfifo')).test('tells of a pipe only when it has input or has ended, and loses no byte', () => {
    const box = inBox();
    execFileSync('mkfifo', [join(box.box, 'pipe')]);
    const fd = box.open(3, 'pipe', { flags: nonblock });
    const writer = openSync(join(box.box, 'pipe'), 'w');
    expect([poll(box, [toRead, fd], [clock, 1, 1000n]), box.read(fd)]).toEqual([[[1, 0, 0, 0]], 'EAGAIN']);
    writeSync(writer, 'hello');
    expect([poll(box, [toRead, fd], [clock, 1, hour]), box.read(fd)]).toEqual([[[0, 0, 1, 0]], 'hello']);
    closeSync(writer);
    expect([poll(box, [toRead, fd]), box.read(fd)]).toEqual([[[0, 0, 0, 1]], '']);
  });
});
