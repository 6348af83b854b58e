/**
 * Translation of the memory instructions. An access goes through the memory's `DataView`, whose own bounds
 * check is the trap. Where it takes two steps the higher bytes come first, so a store that traps has
 * written nothing.
 *
 * @module
 */
import type { InstrOf, MemArg, MemoryInstr } from '../../../syntax/instructions.js';
import type { Sx, Sz } from '../../../syntax/operators.js';
import { pageSize, size } from '../../../syntax/types.js';
import type { Emitter } from './emitter.js';
import { signExtended } from './i64.js';
import type { Translators } from './translators.js';
import { member, popAddress, pushSize } from './values.js';
import { constantOf, mapWords, unsigned } from './words.js';

/** The view of memory `x`. That of the first one that a function uses is kept in a variable. */
function view(e: Emitter, x: number): string {
  const fetched = `${member(e, 'mems', x)}.view`;
  return (e.view ??= fetched) === fetched ? 'v' : fetched;
}

/** Pops an address, and gives the effective address of the byte `k` after it. */
function popTarget(e: Emitter, { offset }: MemArg, repeated = false): (k?: number) => string {
  if (repeated) e.push(...mapWords(e.popWords(), (word) => e.atom(word)));
  const base = popAddress(e);
  const known = constantOf(base);
  return (k = 0) => {
    const distance = Number(offset) + k;
    return known !== undefined ? `${known + distance}` : distance === 0 ? base : `${base}+${distance}`;
  };
}

const endian = (bits: number): string => (bits === 8 ? '' : ',true');

const getInt = (v: string, bits: number, sx: Sx, ea: string): string =>
  `${v}.get${sx === 's' || bits === 32 ? 'Int' : 'Uint'}${bits}(${ea}${endian(bits)})`;

const setInt = (v: string, bits: number, ea: string, word: string): string =>
  `${v}.setInt${bits}(${ea},${word}${endian(bits)});`;

function load(e: Emitter, instr: InstrOf<'load'>): void {
  const { type, size: bits = size(type), sx = 'u' } = instr;
  const isFloat = type === 'f32' || type === 'f64';
  const [ea, v] = [popTarget(e, instr, isFloat || bits === 64), view(e, instr.mem)];
  if (isFloat) {
    const z = e.hold(`${v}.getFloat${bits}(${ea()},true)`);
    return e.pushWithNanFixup(
      z,
      `if(${z}!==${z})${z}=${e.call(bits === 32 ? 'readF32' : 'readF64', v, ea())};`,
    );
  }
  const high = bits === 64 ? e.hold(getInt(v, 32, 's', ea(4))) : '0';
  const low = e.hold(getInt(v, Math.min(bits, 32), sx, ea()));
  if (type === 'i32') e.push(low);
  else e.push(...(sx === 's' ? signExtended(e, low) : ([low, high] as const)));
}

function store(e: Emitter, instr: InstrOf<'store'>): void {
  const { type, size: bits = size(type) } = instr;
  const isFloat = type === 'f32' || type === 'f64';
  const [low, high] = e.popPair();
  const [ea, v] = [popTarget(e, instr, isFloat || bits === 64), view(e, instr.mem)];
  if (isFloat) {
    const z = e.atom(low);
    const exactly = e.call(bits === 32 ? 'writeF32' : 'writeF64', v, ea(), z);
    return e.emit(`if(+${z}===${z})${v}.setFloat${bits}(${ea()},${z},true);else ${exactly};`);
  }
  if (bits === 64) e.emit(setInt(v, 32, ea(4), high));
  e.emit(setInt(v, Math.min(bits, 32), ea(), low));
}

/** The arguments with which the support library reads or writes part of a vector. */
const place = (e: Emitter, instr: MemArg, bits: Sz = 64): string =>
  `${view(e, instr.mem)},${popTarget(e, instr)()},${bits / 8}`;

export const translators: Translators<MemoryInstr> = {
  load,
  store,
  vload(e, instr) {
    const { form, size: bits, sx } = instr;
    if (form === undefined)
      return e.push(e.hold(e.call('readV128', view(e, instr.mem), popTarget(e, instr)())));
    const name = ({ pack: 'loadWidened', splat: 'loadSplat', zero: 'loadZero' } as const)[form];
    e.push(e.hold(e.call(name, place(e, instr, bits), ...(form === 'pack' ? [`${sx === 's'}`] : []))));
  },
  vstore(e, instr) {
    const c = e.pop();
    e.perform('writeV128', view(e, instr.mem), popTarget(e, instr)(), c);
  },
  vload_lane(e, instr) {
    const c = e.pop();
    e.push(e.hold(e.call('loadLane', place(e, instr, instr.size), c, instr.lane)));
  },
  vstore_lane(e, instr) {
    const c = e.pop();
    e.perform('storeLane', place(e, instr, instr.size), c, instr.lane);
  },

  'memory.size': (e, { mem }) =>
    pushSize(e, e.layout.mems[mem]!.type.addr, `${member(e, 'mems', mem)}.bytes.length/${pageSize}`),
  'memory.grow'(e, { mem }) {
    pushSize(e, e.layout.mems[mem]!.type.addr, e.call('memoryGrow', member(e, 'mems', mem), popAddress(e)));
    e.mayHaveGrown();
  },
  'memory.fill'(e, { mem }) {
    const [n, byte, i] = [popAddress(e), e.pop(), popAddress(e)];
    e.perform('memoryFill', member(e, 'mems', mem), i, byte, n);
  },
  'memory.copy'(e, { mem, sourceMem }) {
    const [n, j, i] = [popAddress(e), popAddress(e), popAddress(e)];
    e.perform('memoryCopy', member(e, 'mems', mem), i, member(e, 'mems', sourceMem), j, n);
  },
  'memory.init'(e, { mem, data }) {
    const [n, j, i] = [unsigned(e.pop()), unsigned(e.pop()), popAddress(e)];
    e.perform('memoryCopy', member(e, 'mems', mem), i, member(e, 'datas', data), j, n);
  },
  'data.drop': (e, { data }) => e.perform('dataDrop', member(e, 'datas', data)),
};
