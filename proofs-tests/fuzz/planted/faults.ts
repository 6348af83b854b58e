/** Faults of an engine's front end: it takes one instruction for other code of the same type. */
import { decode } from '../../../src/binary/decode.js';
import { encode } from '../../../src/binary/encode.js';
import { moduleParse } from '../../../src/embedding/modules.js';
import { standardRules } from '../../../src/execution/book.js';
import { mnemonicOf } from '../../../src/syntax/instruction-table.js';
import { typeIfValid } from '../../../src/tools/generator/run.js';
import { editCode } from '../../../src/tools/generator/sequences.js';

const code = (text) => () => moduleParse(`(func ${text})`).funcs[0].body;
const unsigned = (instr) => ({ ...instr, sx: 'u' });

/** By name: the instructions that are wrong, and what the engine does for each. */
export const faults = {
  rotation: [/^i\d+\.rotl$/, (instr) => ({ ...instr, operator: 'rotr' })],
  product: [/^i64\.mul$/, code('i64.add')],
  rounding: [/^f32\.nearest$/, code('f32.floor')],
  conversion: [/^i32\.trunc_f64_s$/, code('i32.trunc_sat_f64_s')],
  load: [/^i32\.load8_s$/, unsigned],
  store: [/^i64\.store32$/, (instr) => ({ ...instr, size: 16, align: 0 })],
  fill: [/^memory\.fill$/, code('drop drop drop')],
  table: [
    /^br_table$/,
    ({ op, labels, label }) => ({
      op,
      labels: [label, ...labels].slice(0, -1),
      label: labels.at(-1) ?? label,
    }),
  ],
  lanes: [/^i\d+x\d+\.shr_s$/, (instr) => ({ ...instr, operator: 'shr_u' })],
  small: [/^i31\.get_s$/, unsigned],
  // The first ten are those of the manual's figure.
  select: [/^select$/, (instr) => [...code('i32.eqz')(), instr]],
  comparison: [/^i32\.lt_u$/, code('i32.le_u')],
  division: [/^i64\.div_u$/, code('i64.div_s')],
  copy: [/^table\.copy$/, code('drop drop drop')],
  element: [/^array\.get_s$/, unsigned],
  field: [/^struct\.set$/, code('drop drop')],
  null: [/^ref\.is_null$/, code('ref.is_null i32.eqz')],
  branch: [/^br_if$/, (instr) => [...code('i32.const 1 i32.and')(), instr]],
  size: [/^array\.len$/, code('array.len i32.const 1 i32.or')],
  lane: [/^v128\.load\d+_splat$/, (instr) => [instr, ...code('v128.not')()]],
};

export const frontEndWith = (fault) => (module) => {
  const [wrong, instead] = faults[fault];
  const instr = (each) => (wrong.test(mnemonicOf(each)) ? instead(each) : undefined);
  return {
    ...module,
    funcs: module.funcs.map((func) => ({ ...func, body: editCode(func.body, { instr }) })),
  };
};

/** What the engine makes of a module. It still refuses one that is invalid. */
export function miscompiled(bytes, fault) {
  const module = decode(new Uint8Array(bytes));
  return typeIfValid(module, standardRules) === undefined ? bytes : encode(frontEndWith(fault)(module));
}
