/**
 * A call as a person writes it: the name of an export, and arguments that are read by its parameter types.
 *
 * @module
 */
import { externRef } from '../../embedding/values.js';
import { UsageError } from '../../execution/errors.js';
import { nullRef } from '../../execution/runtime.js';
import type { Ref, Val } from '../../execution/runtime.js';
import { defineTypes, expandFunc } from '../../syntax/defined-types.js';
import { MalformedError } from '../../syntax/errors.js';
import type { Module, NameMap } from '../../syntax/modules.js';
import { importsOf } from '../../syntax/modules.js';
import { nearNames } from '../../syntax/near-names.js';
import { showName, showResultType, showValType } from '../../syntax/show.js';
import { isNumType, isRefType } from '../../syntax/types.js';
import type { FuncType, RefType, ResultType, ValType } from '../../syntax/types.js';
import { v128 } from '../../syntax/values.js';
import { packLanes, vector } from '../../text/constants.js';
import { Cursor } from '../../text/cursor.js';
import { externKeywords, floatSpelling } from '../../text/keywords.js';
import { readInteger, readNum, readUnsigned } from '../../text/literals.js';
import type { LiteralFault } from '../../text/literals.js';

/** A call cannot be made as it was written. `notes` are advice, a line each. */
const callError = (message: string, notes: readonly string[] = []): UsageError =>
  Object.assign(new UsageError(message), { notes });

const mostExportsListed = 100;

/** A line for each export, for one who has named none of them. */
export function listExports({ exports }: Module): string[] {
  if (exports.length === 0) return ['the module has no exports'];
  const lines = exports
    .slice(0, mostExportsListed)
    .map(({ name, kind }) => `export ${showName(name)} (${externKeywords[kind]})`);
  const more = exports.length - lines.length;
  return more > 0 ? [...lines, `and ${more} more, which \`vdash inspect\` lists`] : lines;
}

/** The type that a module, valid or not, declares for an exported function. */
export function exportedFuncType(module: Module, name: string): FuncType {
  const found = module.exports.find((each) => each.name === name);
  if (found?.kind !== 'func') {
    const funcs = module.exports.filter(({ kind }) => kind === 'func').map((each) => each.name);
    const [near] = nearNames(name, funcs);
    const fault = found ? `export ${showName(name)} is not a function` : `unknown export ${showName(name)}`;
    throw callError(
      near === undefined ? fault : `${fault}; did you mean ${showName(near)}?`,
      listExports(module),
    );
  }
  const imported = importsOf(module, 'func');
  const x = imported[found.index]?.type.type ?? module.funcs[found.index - imported.length]?.type;
  const type = typeof x === 'number' ? expandFunc(defineTypes(module.types)[x]) : undefined;
  if (type === undefined)
    throw callError(`export ${showName(name)} has no function type, so it cannot be called`);
  return type;
}

/** One integer of 128 bits, or a shape and its lanes. */
function readVector(text: string): Val | LiteralFault {
  const bits = readInteger(128, text);
  if (bits === 'out of range') return bits;
  if (bits !== 'malformed')
    return v128(
      packLanes(
        'i64x2',
        [bits, bits >> 64n].map((half) => ({ type: 'i64', value: BigInt.asIntN(64, half) })),
      ),
    );
  try {
    const p = new Cursor(text.replace(/\S+/g, floatSpelling));
    const words = vector(p);
    return p.at('end') ? v128(words) : 'malformed';
  } catch (error) {
    if (error instanceof MalformedError) return 'malformed';
    throw error;
  }
}

const holdsI31 = ({ heap }: RefType): boolean => heap === 'i31' || heap === 'eq' || heap === 'any';

function readRef(rt: RefType, text: string): Ref | LiteralFault {
  if (text === 'null') return rt.nullable ? nullRef : 'malformed';
  const n =
    rt.heap === 'extern' ? readUnsigned(32, text) : holdsI31(rt) ? readInteger(31, text) : 'malformed';
  if (typeof n === 'string') return n;
  return rt.heap === 'extern'
    ? externRef(Number(n))
    : { type: 'ref.i31', value: Number(BigInt.asUintN(31, n)) };
}

function spellings(t: ValType): string {
  if (t === 'i32' || t === 'i64')
    return `write an integer of ${t.slice(1)} bits, signed or unsigned, such as -1 or 0xff`;
  if (t === 'f32' || t === 'f64') return 'write a number such as 1.5, 1e3, 0x1p-2, -inf or nan:0x1';
  if (!isRefType(t))
    return "write an integer of 128 bits, or a shape and its lanes in quotes, such as 'i32x4 1 2 3 4'";
  const choices = [
    ...(t.nullable ? ['null'] : []),
    ...(holdsI31(t)
      ? ['an integer of 31 bits']
      : t.heap === 'extern'
        ? ['the number of a host reference']
        : []),
  ];
  return choices.length > 0 ? `write ${choices.join(' or ')}` : 'a value of this type cannot be written';
}

/** `name` is the function's, and `names` are its module's type names. */
export function readArguments(
  name: string,
  params: ResultType,
  texts: readonly string[],
  names?: NameMap,
): Val[] {
  if (texts.length !== params.length) {
    const takes = `${params.length} argument${params.length === 1 ? '' : 's'}, ${showResultType(params, names)}`;
    throw callError(`${showName(name)} takes ${takes}, but was given ${texts.length}`);
  }
  return params.map((t, i) => {
    const text = texts[i] ?? '';
    const val = isNumType(t)
      ? readNum(t, floatSpelling(text))
      : isRefType(t)
        ? readRef(t, text)
        : readVector(text);
    if (typeof val !== 'string') return val;
    const fault = val === 'malformed' ? 'is not of type' : 'is out of range for';
    throw callError(
      `argument ${i + 1} of ${showName(name)}, ${showName(text)}, ${fault} ${showValType(t, names)}`,
      [spellings(t)],
    );
  });
}
