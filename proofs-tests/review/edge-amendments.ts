/** Changes that few or no drawn programs show. What each makes of some program is reasoned from the rules and model-labelled. */
import { mnemonicOf } from '../../src/syntax/instruction-table.js';

const alsoConstant = (mnemonic) => (standard) => ({
  Instr_const: (C, instr) => (mnemonicOf(instr) === mnemonic ? undefined : standard.Instr_const(C, instr)),
});

/** `change` is given a module and gives the one that is instantiated in its place. */
const instantiating = (change) => (standard) => ({
  $instantiate: (store, module, externaddrs) => standard.$instantiate(store, change(module), externaddrs),
});

/** `order` is given the instructions of each element segment and of each data segment, and gives all that is run. */
const startingWith = (order) => (standard) => {
  let all;
  const once = () => all.splice(0);
  return {
    $instantiate(store, module, externaddrs) {
      const elems = module.elems.map((elem, x) => standard.$runelem_(x, elem));
      const datas = module.datas.map((data, x) => standard.$rundata_(x, data));
      all = order(elems, datas, module).flat();
      return standard.$instantiate(store, module, externaddrs);
    },
    $runelem_: once,
    $rundata_: once,
  };
};

/** Copies a data segment a byte at a time, so that one which does not fit is written in part. */
const byteByByte = (standard) => ({
  $rundata_(x, data) {
    if (data.mode.kind !== 'active') return [];
    const i32 = (value) => ({ op: 'const', type: 'i32', value });
    const first = [...data.mode.offset, i32(0), i32(1), { op: 'memory.init', mem: data.mode.mem, data: x }];
    return [...(data.bytes.length > 0 ? first : []), ...standard.$rundata_(x, data)];
  },
});

/** Lets an instance reach one more than the bound of its address type. */
const oneMore = (entry, bound) => (standard) => ({
  [entry]: (inst, n, ref) =>
    standard[entry](
      Number(inst.type.limits.min) + n === bound + 1
        ? { ...inst, type: { ...inst.type, addr: 'i64' } }
        : inst,
      n,
      ref,
    ),
});

const extendingWithZeros = (from, to) => (standard) => ({
  $extend__: (rules, M, N, sx) => standard.$extend__(rules, M, N, M === from && N === to ? 'u' : sx),
});

const pagesOf = (mem) => mem.bytes.length / 65536;

/** By the family of edge cases that shows them, each with the kind of finding that is due. */
// prettier-ignore
export const edgeAmendments = {
  constants: {
    'i32.or is constant': ['newly accepted', alsoConstant('i32.or')],
    'f64.neg is constant': ['newly accepted', alsoConstant('f64.neg')],
    'i8x16.splat is constant': ['newly accepted', alsoConstant('i8x16.splat')],
    'select is constant': ['newly accepted', alsoConstant('select')],
    'array.len is constant': ['newly accepted', alsoConstant('array.len')],
    // Segments and memories are allocated only after the element segments' expressions have been evaluated.
    'array.new_data is constant': ['unsound', alsoConstant('array.new_data')],
    'array.new_elem is constant': ['unsound', alsoConstant('array.new_elem')],
    'memory.size is constant': ['unsound', alsoConstant('memory.size')],
  },
  instantiations: {
    'data segments run first': ['another result', startingWith((elems, datas) => [...datas, ...elems])],
    'element segments run backwards': ['another result', startingWith((elems, datas) => [...elems.toReversed(), ...datas])],
    'segments are dropped only when all have run': ['another result', startingWith((elems, datas) => {
      const all = [...elems, ...datas];
      return [...all.map((instrs) => instrs.slice(0, -1)), ...all.map((instrs) => instrs.slice(-1))];
    })],
    'an empty data segment is never out of bounds': ['another result', instantiating((module) => ({
      ...module,
      datas: module.datas.map((data) => (data.bytes.length > 0 ? data : { ...data, mode: { kind: 'passive' } })),
    }))],
    'a data segment that does not fit is written in part': ['another result', byteByByte],
  },
  operations: {
    'i31.get_s extends with zeros': ['another result', extendingWithZeros(31, 32)],
    'i64.load8_s extends with zeros': ['another result', extendingWithZeros(8, 64)],
  },
  bounds: {
    'a memory grows to 65,535 pages at most': ['another result', (standard) => ({
      $growmem: (mem, n) => (mem.type.addr === 'i64' || pagesOf(mem) + n < 65536) && standard.$growmem(mem, n),
    })],
    'a 32-bit memory grows past 65,536 pages': ['another answer', oneMore('$growmem', 2 ** 16)],
    'a 32-bit table grows past 2^32 - 1': ['another answer', oneMore('$growtable', 2 ** 32 - 1)],
    'a table grows to 2^31 at most': ['another answer', (standard) => ({
      $growtable: (table, n, ref) => table.refs.length + n <= 2 ** 31 && standard.$growtable(table, n, ref),
    })],
    'a table starts with 65,536 elements at most': ['another result', (standard) => ({
      $alloctable: (store, type, ref) =>
        standard.$alloctable(store, type.limits.min === 65537n ? { ...type, limits: { ...type.limits, min: 65536n } } : type, ref),
    })],
    'maxima are compared as doubles': ['newly accepted', (standard) => ({
      Limits_sub: (C, lim1, lim2) => standard.Limits_sub(C, lim1, Number(lim1.max) === Number(lim2.max) ? { ...lim2, max: lim1.max } : lim2),
    })],
  },
};
