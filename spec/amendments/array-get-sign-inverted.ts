/**
 * array.get has a sign extension exactly if the element is not packed.
 *
 * WebAssembly/spec said so until 3e84478ef.
 */
import { expandAs, isPackType, refNull, unpack } from 'vdash/rules';
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = () => ({
  'Instr_ok/array.get'(C, { sx, typeIdx: x }) {
    const zt = expandAs(C, x, 'array').element.type;
    if ((sx === undefined) !== isPackType(zt)) C.fail('only an element that is not packed takes a sign');
    return { params: [refNull(C.type(x)), 'i32'], results: [unpack(zt)] };
  },
});

export default amendment;
