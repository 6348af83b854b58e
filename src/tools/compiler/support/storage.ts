/**
 * The instructions on whole memories and tables, and on ranges of them, and the cells of globals.
 *
 * @module
 */
import { copyElements } from '../../../execution/machine/operands.js';
import type {
  DataInst,
  ElemInst,
  GlobalInst,
  MemInst,
  Ref,
  TableInst,
  Val,
} from '../../../execution/runtime.js';
import { growMem, growTable } from '../../../execution/state.js';
import { pagesOf } from '../../../syntax/mem-fields.js';
import { highWord, joinWords, lowWord } from './convention.js';
import { trap } from './unwinding.js';

export function memoryGrow(mem: MemInst, n: number): number {
  const pages = pagesOf(mem);
  return growMem(mem, n) ? pages : -1;
}

/** So many bytes are written sooner by a loop than by a call into the host. */
const longestLoop = 32;

export function memoryFill({ bytes }: MemInst, i: number, byte: number, n: number): void {
  if (i + n > bytes.length) trap('memory-out-of-bounds');
  if (n > longestLoop) bytes.fill(byte, i, i + n);
  else for (let k = 0; k < n; k++) bytes[i + k] = byte;
}

export function memoryCopy(
  { bytes }: MemInst,
  i: number,
  { bytes: from }: MemInst | DataInst,
  j: number,
  n: number,
): void {
  if (i + n > bytes.length || j + n > from.length) trap('memory-out-of-bounds');
  if (n <= longestLoop && (i <= j || i >= j + n)) for (let k = 0; k < n; k++) bytes[i + k] = from[j + k]!;
  else if (bytes === from) bytes.copyWithin(i, j, j + n);
  else bytes.set(from.subarray(j, j + n), i);
}

export function dataDrop(data: DataInst): void {
  data.bytes = new Uint8Array(0);
}

export function tableGrow(table: TableInst, ref: Ref, n: number): number {
  const { length } = table.refs;
  return growTable(table, n, ref) ? length : -1;
}

export function tableFill({ refs }: TableInst, i: number, ref: Ref, n: number): void {
  if (i + n > refs.length) trap('table-out-of-bounds');
  refs.fill(ref, i, i + n);
}

export function tableCopy(
  { refs }: TableInst,
  i: number,
  { refs: from }: TableInst | ElemInst,
  j: number,
  n: number,
): void {
  if (i + n > refs.length || j + n > from.length) trap('table-out-of-bounds');
  copyElements(refs, i, from, j, n);
}

/** The words of a mutable integer global. */
export class Cell {
  low = 0;
  high = 0;
}

const cells = new WeakMap<GlobalInst, Cell>();

/**
 * A stack pointer is written at nearly every call, and a tagged value would be allocated each time. So the
 * global's value moves into a cell, and its `value` becomes a window on that for everyone else.
 */
export function cellOf(global: GlobalInst): Cell {
  const known = cells.get(global);
  if (known !== undefined) return known;
  const cell = new Cell();
  const get = (): Val =>
    global.type.type === 'i64'
      ? { type: 'i64', value: joinWords(cell.low, cell.high) }
      : { type: 'i32', value: cell.low };
  const set = (val: Val): void => {
    if (val.type === 'i32') cell.low = val.value;
    else if (val.type === 'i64') [cell.low, cell.high] = [lowWord(val.value), highWord(val.value)];
  };
  set(global.value);
  Object.defineProperty(global, 'value', { get, set, enumerable: true });
  cells.set(global, cell);
  return cell;
}
