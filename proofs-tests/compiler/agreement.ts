/** Holds compiled functions to the reference machine, on the values at which JavaScript's numbers differ from these. */
import { expect } from 'vitest';
import * as v from 'vdash';
import { instructionTable } from '../../src/syntax/instruction-table.js';
import { compiledEngine } from '../../src/tools/compiler/engine.js';

const words = (text) => text.split(' ');
const floats = 'nan -nan:0x1 -inf -0 0.5 -1 2.5 -0x1p31 0x1p32 0x1p63';

/** Literals of each type. */
export const edges = {
  i32: words('0 1 -1 31 32 33 0x80 0x8000 0x7fffffff 0x80000000 0x9abcdef1'),
  i64: words('0 1 -1 31 32 33 64 0x80000000 0xffffffff 0x100000000 0x8000000000000000 0x9abcdef1fedcba97'),
  f32: words(`${floats} 0x1p-149 0x1.fffffep127`),
  f64: words(`${floats} -2147483648.9 4294967295.9 -0x1p63 -4294967296.5 0x1.000001p0`),
  v128: ['i32x4 0 -1 0x80000000 0x7fffffff', 'i32x4 0x80ff7f01 0xff800001 0x01020304 0xfff00000'],
};

export const constant = (type, literal) => `(${type}.const ${literal})`;

/** The rows of the instruction table for these kinds of instruction. */
export const rowsOf = (...ops) => instructionTable.filter(({ fixed }) => ops.includes(fixed.op));

const product = (lists) =>
  lists.reduce((tuples, list) => tuples.flatMap((tuple) => list.map((x) => [...tuple, x])), [[]]);

const values = new Map();
function valueOf(type, literal) {
  const text = constant(type, literal);
  if (!values.has(text))
    values.set(text, { type, value: v.moduleParse(`(global ${type} ${text})`).globals[0].init[0].value });
  return values.get(text);
}

/** Exact to the bit: `-0` and a NaN's payload show, and so does a number that is not in its type's range. */
const spell = (value) =>
  Object.is(value, -0) ? '-0' : typeof value === 'object' ? JSON.stringify(value) : `${value}`;
const show = (outcome) =>
  outcome.kind === 'returned'
    ? outcome.values.map((val) => (val.type in edges ? spell(val.value) : v.showVal(val))).join(' ')
    : (outcome.code ?? outcome.kind);

/**
 * Each function is `[params, results, body]`. It is called on both engines with all combinations of `literals`, in turn
 * on one instance. If `fields` export a function `state`, that is compared after each call too.
 */
export function expectAgreement(funcs, { fields = '', literals = {}, layout = {} } = {}) {
  const texts = funcs.map(
    ([params, results, body], k) => `(func (export "${k}") (param ${params}) (result ${results}) ${body})`,
  );
  const module = v.moduleValidate(v.moduleParse(`(module ${fields} ${texts.join('\n')})`));
  const [reference, compiled] = [undefined, compiledEngine(layout)].map((engine) => {
    const store = v.storeInit({ engine });
    const { instance } = v.moduleInstantiate(store, module, []);
    const call = (name, args) => show(v.funcInvoke(store, v.instanceExport(instance, name, 'func'), args));
    return (name, args) =>
      call(name, args) + (fields.includes('(export "state")') ? `, then ${call('state', [])}` : '');
  });
  const differences = funcs.flatMap(([params], k) => {
    const types = params.match(/\S+/g) ?? [];
    return product(types.map((type) => literals[type] ?? edges[type])).flatMap((tuple) => {
      const args = tuple.map((literal, i) => valueOf(types[i], literal));
      const [expected, actual] = [reference(`${k}`, args), compiled(`${k}`, args)];
      return actual === expected
        ? []
        : [`${texts[k]} of ${tuple.join(', ')}: ${actual}, and not ${expected}`];
    });
  });
  expect(funcs).not.toEqual([]);
  expect(differences.slice(0, 5)).toEqual([]);
}
