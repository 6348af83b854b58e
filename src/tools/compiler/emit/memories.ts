/**
 * Translation of the memory instructions.
 *
 * @module
 */
import type { InstrOf, MemArg, MemoryInstr } from '../../../syntax/instructions.js';
import { pageSizeOf } from '../../../syntax/mem-fields.js';
import type { Sx, Sz } from '../../../syntax/operators.js';
import { Target, units } from './accesses.js';
import type { Control } from './control.js';
import type { Emitter } from './emitter.js';
import { signExtended } from './i64.js';
import { extend, replaceLane, splat, Vector } from './lanes.js';
import type { Translators } from './translators.js';
import { member, popAddress, pushSize } from './values.js';
import { unsigned, vectorOf } from './words.js';
import type { Words } from './words.js';

type Width = Sz | 128;

/** Pops an address, and gives the words that load so many bits there. Fewer than 32 are extended to a word. */
function loadBits(e: Emitter, instr: MemArg, { inLeaf }: Control, bits: Width, sx: Sx = 'u'): Words {
  const signed = sx === 's';
  const unit =
    bits >= 32 ? units.i32 : bits === 8 ? (signed ? units.i8 : units.u8) : signed ? units.i16 : units.u16;
  const target = new Target(e, instr, unit, inLeaf, bits > 32);
  return bits > 32 ? target.getWords(bits / 32) : [target.get(unit)];
}

/** Pops an address, and stores so many bits there. The words have no more than that, and may load. */
function storeBits(e: Emitter, instr: MemArg, { inLeaf }: Control, bits: Width, words: Words): void {
  const unit = bits >= 32 ? units.i32 : bits === 8 ? units.i8 : units.i16;
  const target = new Target(e, instr, unit, inLeaf, false);
  e.emit(target.set(unit, target.direct ? e.atoms(words) : words));
}

function load(e: Emitter, instr: InstrOf<'load'>, control: Control): void {
  const { type, size: bits, sx } = instr;
  if (type === 'f32' || type === 'f64') return loadFloat(e, instr, control, type);
  const words = loadBits(e, instr, control, bits ?? (type === 'i32' ? 32 : 64), sx);
  if (type === 'i32' || bits === undefined) e.pushWords(words, true);
  else if (sx === 's') e.pushWords(signExtended(e, words[0]), false);
  else e.pushWords([words[0], '0'], true);
}

function store(e: Emitter, instr: InstrOf<'store'>, control: Control): void {
  const { type, size: bits } = instr;
  if (type === 'f32' || type === 'f64') return storeFloat(e, instr, control, type);
  const words: Words = type === 'i64' && bits !== undefined ? [e.pop()] : e.popLoading();
  storeBits(e, instr, control, bits ?? (type === 'i32' ? 32 : 64), words);
}

function loadFloat(e: Emitter, instr: MemArg, { inLeaf }: Control, type: 'f32' | 'f64'): void {
  const target = new Target(e, instr, units[type], inLeaf, true);
  const z = e.hold(target.get(units[type]));
  e.pushWithNanFixup(
    z,
    `if(${z}!==${z})${z}=${e.call(type === 'f32' ? 'readF32' : 'readF64', target.exactly)};`,
  );
}

function storeFloat(e: Emitter, instr: MemArg, { inLeaf }: Control, type: 'f32' | 'f64'): void {
  const z = e.popAtom();
  const target = new Target(e, instr, units[type], inLeaf, true);
  const exactly = e.call(type === 'f32' ? 'writeF32' : 'writeF64', target.exactly, z);
  e.emit(`if(+${z}!==${z})${exactly};else ${target.set(units[type], [z])}`);
}

function loadVector(e: Emitter, instr: InstrOf<'vload'>, control: Control): void {
  const { form, size: bits = 128, sx = 'u' } = instr;
  const words = loadBits(e, instr, control, form === 'pack' ? 64 : bits);
  if (form === 'pack') e.push(...extend(e, new Vector(e, e.atoms(words)), bits, 0, sx));
  else if (form === 'splat') e.push(...splat(e, bits, e.atoms(words)));
  else
    e.pushWords(
      vectorOf((k) => words[k] ?? '0'),
      true,
    );
}

export const translators: Translators<MemoryInstr> = {
  load,
  store,
  vload: loadVector,
  vstore: (e, instr, control) => storeBits(e, instr, control, 128, e.popLoading()),
  vload_lane(e, instr, control) {
    const c = new Vector(e);
    e.push(...replaceLane(c, instr.size, instr.lane, e.atoms(loadBits(e, instr, control, instr.size))));
  },
  vstore_lane(e, instr, control) {
    const [c, { size: bits, lane }] = [new Vector(e), instr];
    storeBits(e, instr, control, bits, bits === 64 ? c.pair(lane) : [c.lane(bits, lane, 'u')]);
  },

  'memory.size': (e, { mem }) =>
    pushSize(
      e,
      e.layout.mems[mem]!.type.addr,
      `${member(e, 'mems', mem)}.bytes.length/${pageSizeOf(e.layout.mems[mem]!.type)}`,
    ),
  'memory.grow'(e, { mem }) {
    pushSize(e, e.layout.mems[mem]!.type.addr, e.call('memoryGrow', member(e, 'mems', mem), popAddress(e)));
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
