import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { decode } from '../../src/binary/decode.js';
import { encode } from '../../src/binary/encode.js';
import type { Module } from '../../src/syntax/modules.js';
import { parse } from '../../src/text/parse.js';
import { print } from '../../src/text/print.js';
import { needs, shared } from '../support/needs.js';
import { suiteModules } from './suite-modules.js';

const suite = shared('testsuite');

needs(suite).describe('every well-formed module of the official suite, valid or not,', () => {
  const modules = suiteModules(suite.path)
    .filter(({ kind }) => !kind.startsWith('assert_malformed'))
    .map(({ where, source }) => ({
      where,
      module: typeof source === 'string' ? parse(source) : decode(source),
    }));

  test.each<[string, (module: Module) => Module]>([
    ['encode then decode', (module) => decode(encode(module))],
    ['print then parse', (module) => parse(print(module))],
    ['print folded then parse', (module) => parse(print(module, { folded: true }))],
    ['print compact then parse', (module) => parse(print(module, { compact: true }))],
  ])('survives %s unchanged', (_, trip) => {
    const changed = modules.filter(({ module }) => !isDeepStrictEqual(trip(module), module));
    expect(changed.map(({ where }) => where)).toEqual([]);
    expect(modules.length).toBeGreaterThan(5000);
  });
});
