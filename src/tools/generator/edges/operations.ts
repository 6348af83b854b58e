/**
 * Every numeric and vector instruction, and every read and write of a packed value, run once on each of a few extreme
 * operands. Drawn programs meet any one instruction with its top bit set only now and then.
 *
 * @module
 */
import { instructionTable } from '../../../syntax/instruction-table.js';
import type { Row } from '../../../syntax/instruction-table.js';
import { signatures } from '../build/instruction-set.js';
import type { Plain } from '../build/instruction-set.js';
import { laneImmediates, running } from './edge.js';
import type { Edge } from './edge.js';

const extremes: Record<Plain, readonly string[]> = {
  i32: ['-1', '0x80000000', '0x7fffffff', '0x40008080'],
  i64: ['-1', '0x8000000000000000', '0x7fffffffffffffff', '0x80008080'],
  f32: ['-1.5', '-0', 'inf', '0x1p31'],
  f64: ['-1.5', '-0', 'inf', '0x1p63'],
  v128: [
    'i64x2 -1 -1',
    'i32x4 0x80008080 0 0 0x80000000',
    'i16x8 0x7f7f -1 0x7fff 1 2 3 -1 0x7fff',
    'f32x4 -1.5 2.5 inf -0',
  ],
};

const operand = (t: Plain, i: number): string => `(${t}.const ${extremes[t][i % 4]})`;
const onEach = (result: string, body: (i: number) => string): string =>
  running(result, ...[0, 1, 2, 3].map(body));

function ofRow(row: Row): string[] {
  const { mnemonic, fixed } = row;
  const signature = signatures.get(row);
  if (signature !== undefined) {
    const { params, result } = signature;
    const body = (i: number): string =>
      `(${mnemonic} ${laneImmediates(row)} ${params.map((t, k) => operand(t, i + k)).join(' ')})`;
    return params.length > 0 ? [onEach(result, body)] : [];
  }
  if (fixed.op === 'i31.get') return [onEach('i32', (i) => `(${mnemonic} (ref.i31 ${operand('i32', i)}))`)];
  if (fixed.op === 'struct.get' && fixed.sx)
    return ['i8', 'i16'].map(
      (zt) =>
        `(type (struct (field ${zt}))) ${onEach('i32', (i) => `(${mnemonic} 0 0 (struct.new 0 ${operand('i32', i)}))`)}`,
    );
  if (fixed.op === 'array.get' && fixed.sx)
    return ['i8', 'i16'].map(
      (zt) =>
        `(type (array ${zt})) ${onEach('i32', (i) => `(${mnemonic} 0 (array.new_fixed 0 1 ${operand('i32', i)}) (i32.const 0))`)}`,
    );
  if (!/load|store/.test(fixed.op)) return [];
  const [t, stores, hasLane] = [
    fixed.type ?? ('v128' as const),
    fixed.op.includes('store'),
    fixed.op.endsWith('_lane'),
  ];
  const body = (i: number): string => {
    const access = `(${mnemonic} ${hasLane ? '1' : ''} (i32.const 0) ${stores || hasLane ? operand(t, i) : ''})`;
    return stores
      ? `${access} (v128.load (i32.const 0))`
      : `(v128.store (i32.const 0) ${operand('v128', i)}) ${access}`;
  };
  return [`(memory 1) ${onEach(stores ? 'v128' : t, body)}`];
}

export const operationEdges = (): Edge[] => instructionTable.flatMap(ofRow).map((fields) => [fields]);
