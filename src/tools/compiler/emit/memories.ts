/**
 * Translation of the memory instructions. Where an access takes several steps the higher bytes come first, so a
 * store that traps has written nothing.
 *
 * @module
 */
import type { InstrOf, MemArg, MemoryInstr } from '../../../syntax/instructions.js';
import type { Sx, Sz } from '../../../syntax/operators.js';
import { pageSizeOf } from '../../../syntax/mem-fields.js';
import { size } from '../../../syntax/types.js';
import type { LoadName, StoreName } from '../support/accessors.js';
import type { Emitter } from './emitter.js';
import { extend, replaceLane, splat, Vector, widened } from './lanes.js';
import type { Translators } from './translators.js';
import { member, popAddress, pushSize } from './values.js';
import { unsigned, vectorOf } from './words.js';
import type { Words } from './words.js';

/** What the code calls each accessor of memory 0. They are the commonest names in it. */
// prettier-ignore
const shortNames: Readonly<Record<LoadName | StoreName, string>> = {
  getInt8: 'ls8', getUint8: 'lu8', getInt16: 'ls16', getUint16: 'lu16', getInt32: 'ld', getFloat32: 'lf32', getFloat64: 'lf64',
  setInt8: 'st8', setInt16: 'st16', setInt32: 'st', setFloat32: 'sf32', setFloat64: 'sf64',
};

/** The place that an instruction names with its immediates and the address that is popped. */
class Target {
  readonly #e: Emitter;
  readonly #mem: number;
  readonly #offset: number;
  /** An int32. A wider address is added to the offset instead. */
  readonly #address: string;
  readonly #wide: string = '';

  constructor(e: Emitter, { mem, offset }: MemArg, repeated: boolean) {
    this.#e = e;
    this.#mem = mem;
    this.#offset = Number(offset);
    const [low, high] = e.popPair();
    const address = high === '0' ? low : e.call('wideAddress', low, high);
    this.#address = repeated ? e.atom(address) : address;
    if (high !== '0') [this.#wide, this.#address] = [`${this.#address}+`, '0'];
  }

  #accessor(name: LoadName | StoreName): string {
    const variable = this.#mem === 0 ? shortNames[name] : `${shortNames[name]}_${this.#mem}`;
    if (this.#e.bindings.has(variable)) return variable;
    return this.#e.bind(variable, `rt.accessorsOf(inst.mems[${this.#mem}]).${name}`);
  }

  /** Reads at `k` bytes further on, and gives the variable that holds the value. */
  get(name: LoadName, k = 0): string {
    return this.#e.hold(`${this.#accessor(name)}(${this.#address},${this.#wide}${this.#offset + k})`);
  }

  /** The statement that writes there. */
  set(name: StoreName, word: string, k = 0): string {
    return `${this.#accessor(name)}(${unsigned(this.#address)},${this.#wide}${this.#offset + k},${word});`;
  }

  /** The view and the effective address, as the functions that keep the bits of a NaN take them. */
  get exactly(): string {
    return `${member(this.#e, 'mems', this.#mem)}.view,${unsigned(this.#address)}+${this.#wide}${this.#offset}`;
  }
}

/** Pops an address, and reads so many bits there. Fewer than 32 are extended to a word. */
function loadBits(e: Emitter, instr: MemArg, bits: Sz | 128, sx: Sx = 'u'): Words {
  const target = new Target(e, instr, bits > 32);
  if (bits === 8 || bits === 16) return [target.get(`get${sx === 's' ? 'Int' : 'Uint'}${bits}`)];
  const words: [string, ...string[]] = [target.get('getInt32')];
  for (let k = 4; k < bits / 8; k += 4) words.push(target.get('getInt32', k));
  return words;
}

/** Pops an address, and writes so many of the low bits of these words there. */
function storeBits(e: Emitter, instr: MemArg, bits: Sz | 128, words: Words): void {
  const target = new Target(e, instr, bits > 32);
  if (bits === 8 || bits === 16) return e.emit(target.set(`setInt${bits}`, words[0]));
  for (let k = bits / 32 - 1; k >= 0; k--) e.emit(target.set('setInt32', words[k]!, 4 * k));
}

function load(e: Emitter, instr: InstrOf<'load'>): void {
  const { type, size: bits = type === 'i32' || type === 'f32' ? 32 : 64, sx = 'u' } = instr;
  if (type === 'i32' || type === 'i64') {
    const words = loadBits(e, instr, bits, sx);
    return e.push(...(bits < size(type) && type === 'i64' ? widened(e, words[0], sx) : words));
  }
  const target = new Target(e, instr, true);
  const z = target.get(type === 'f32' ? 'getFloat32' : 'getFloat64');
  e.pushWithNanFixup(
    z,
    `if(${z}!==${z})${z}=${e.call(type === 'f32' ? 'readF32' : 'readF64', target.exactly)};`,
  );
}

function store(e: Emitter, instr: InstrOf<'store'>): void {
  const { type } = instr;
  if (type === 'i32' || type === 'i64')
    return storeBits(e, instr, instr.size ?? (type === 'i32' ? 32 : 64), e.popWords());
  const [z, target] = [e.popAtom(), new Target(e, instr, true)];
  const exactly = e.call(type === 'f32' ? 'writeF32' : 'writeF64', target.exactly, z);
  e.emit(`if(+${z}===${z})${target.set(type === 'f32' ? 'setFloat32' : 'setFloat64', z)}else ${exactly};`);
}

function loadVector(e: Emitter, instr: InstrOf<'vload'>): Words {
  const { form, size: bits = 128, sx = 'u' } = instr;
  const words = loadBits(e, instr, form === 'pack' ? 64 : bits);
  if (form === 'pack') return extend(e, new Vector(e, words), bits, 0, sx);
  return form === 'splat' ? splat(e, bits, words) : vectorOf((k) => words[k] ?? '0');
}

export const translators: Translators<MemoryInstr> = {
  load,
  store,
  vload: (e, instr) => e.push(...loadVector(e, instr)),
  vstore: (e, instr) => storeBits(e, instr, 128, e.popWords()),
  vload_lane: (e, instr) =>
    e.push(...replaceLane(new Vector(e), instr.size, instr.lane, loadBits(e, instr, instr.size))),
  vstore_lane(e, instr) {
    const [c, { size: bits, lane }] = [new Vector(e), instr];
    storeBits(e, instr, bits, bits === 64 ? c.pair(lane) : [c.lane(bits, lane, 'u')]);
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
