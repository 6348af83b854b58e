/**
 * The counterparts of the defs on single values: floats, names, sizes, packing and defaults.
 *
 * @module
 */
import { Reader } from '../../../binary/reader.js';
import { Writer } from '../../../binary/writer.js';
import { amendedSteps } from '../../../execution/book.js';
import type { RuleBook } from '../../../execution/book.js';
import { packing, unpacking, unpackingNumber } from '../../../execution/fields.js';
import type { FieldVal, Val } from '../../../execution/runtime.js';
import { Store } from '../../../execution/store.js';
import { MalformedError } from '../../../syntax/errors.js';
import { dim, laneType } from '../../../syntax/operators.js';
import { isNumType, isPackType, isRefType, minat, size, unpack } from '../../../syntax/types.js';
import type { LaneType, StorageType } from '../../../syntax/types.js';
import { canonicalPayload } from '../../../syntax/values.js';
import type { Float } from '../../../syntax/values.js';
import { fieldvalFrom, plainValFrom, valueTerm } from '../../bridge/execution/values.js';
import { lane_ } from '../../bridge/numerics.js';
import { shape, sx } from '../../bridge/operators.js';
import { optionOf, refuse } from '../../bridge/translation.js';
import { addrtype, lanetype, storagetype, valtype } from '../../bridge/types.js';
import { bytes, f32, f64, name, nat, u64, u8 } from '../../bridge/values.js';
import { integer, isInteger } from '../../spectec/numbers.js';
import { Case, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { same, via } from './counterpart.js';
import type { Counterpart, Counterparts } from './counterpart.js';

const widths = [0, 1, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 128];

/** A def of a width, which has a result only at the widths of floats. */
const ofFloat = (f: (N: 32 | 64) => Term): Counterpart => ({
  vdash: ([N]) => (N === 32 || N === 64 ? f(N) : undefined),
  cases: () => widths.map((N) => [N]),
});
const significand = (N: 32 | 64): number => Math.log2(2 * canonicalPayload(N));
const float = (N: Term | undefined, z: Float): Term =>
  (N === 32 ? f32 : N === 64 ? f64 : refuse('float', N)).to(z);
const floatConstant = (z: number): Counterpart => ({
  vdash: ([N]) => float(N, z),
  cases: () => [[32], [64]],
});

/** The type among these that has N bits. */
const ofSize = (...types: LaneType[]): Counterpart => ({
  ...via([nat], lanetype, (N) => types.find((type) => size(type) === N)),
  cases: () => widths.map((N) => [N]),
});

const unpackedIf = (wanted: (t: StorageType) => boolean): Counterpart =>
  via([storagetype], storagetype, (zt) => (wanted(unpack(zt)) ? unpack(zt) : undefined));
const hasBits = (zt: StorageType): zt is LaneType | 'v128' => !isRefType(zt) && zt !== 'bot';

function utf8(text: string): Uint8Array {
  const w = new Writer();
  w.name(text);
  const r = new Reader(w.finish());
  return r.take(r.length());
}

/** What a byte adds to a character when it comes second, if the decoder lets it come second. */
function continuation(b: number): number | undefined {
  try {
    return new Reader(Uint8Array.of(2, 0xc2, b)).name().codePointAt(0)! - 0x80;
  } catch (error) {
    if (error instanceof MalformedError) return undefined;
    throw error;
  }
}

/** Each side of each length of encoding, and characters in which every byte of the encoding differs. */
const characters = [
  0x10ffff, 0x10000, 0xffff, 0xe000, 0xd7ff, 0x800, 0x7ff, 0x80, 0x7f, 0x7c1, 0x2143, 0x10421, 0x93142,
];

const signedWidths = [8, 16, 32, 64] as const;
const intAt = (N: Term | undefined) =>
  lane_(`i${signedWidths.find((each) => each === N) ?? refuse('width', N)}`);

/** vdash holds an integer in its signed interpretation. */
function signedness(f: (N: Term | undefined, i: bigint, half: bigint) => Term | undefined): Counterpart {
  const around = (N: number): bigint[] =>
    [-1n, 0n, 1n, 2n].flatMap((k) => [-1n, 0n, 1n].map((d) => (k << BigInt(N - 1)) + d));
  return {
    vdash: ([N, i]) =>
      isInteger(i) && isInteger(N) && N > 0 ? f(N, BigInt(i), 1n << BigInt(Number(N) - 1)) : refuse('int', i),
    cases: () => signedWidths.flatMap((N) => around(N).map((i) => [N, integer(i)])),
  };
}

export function valueCounterparts(rules: RuleBook): Counterparts {
  const store = new Store(rules, amendedSteps(rules), {}, undefined);
  const field = { to: (fv: FieldVal) => valueTerm(store, fv), from: (t: Term) => fieldvalFrom(store, t) };
  const val = { from: plainValFrom };
  /** The text passes a number without its type, where vdash passes a value. */
  const onNumber = (f: (zt: StorageType, c: Val) => FieldVal): Counterpart => ({
    vdash([type, c]) {
      const zt = storagetype.from(type!);
      const given = plainValFrom(term(zt === 'v128' ? 'VCONST' : 'CONST', valtype.to(unpack(zt)), c!));
      const result = field.to(f(zt, given));
      return result instanceof Case ? result.args[1] : undefined;
    },
  });
  const fits = (zt: StorageType, fv: FieldVal): void =>
    void (fv.type === zt || refuse('field', field.to(fv)));
  const packed = [0, 1, 0x7f, 0x80, 0xff, 0x7fff, 0x8000, 0xffff];
  const [I8, I16, I32, U, S] = ['I8', 'I16', 'I32', 'U', 'S'].map((tag) => term(tag)) as [
    Case,
    Case,
    Case,
    Case,
    Case,
  ]; // Five tags give five terms.

  return [
    ['$signif $M', ofFloat(significand)],
    ['$expon $E', ofFloat((N) => N - 1 - significand(N))],
    ['$canon_', ofFloat(canonicalPayload)],
    ['$fzero', floatConstant(0)],
    ['$fone', floatConstant(1)],
    [
      '$fnat',
      {
        vdash: ([N, n]) => float(N, rules.$convert__(rules, 64, N === 32 ? 32 : 64, 'u')(u64.from(n!))),
        cases: () => [32, 64].flatMap((N) => [1, 0, 2, 3, 1000].map((n) => [N, n])),
      },
    ],
    [
      '$utf8',
      {
        ...via([name], bytes, utf8),
        cases: () => [[], [0, 0x2143, 0x61], ...characters.map((ch) => [ch])].map((text) => [text]),
      },
    ],
    ['$cont', via([u8], nat, continuation)],
    // vdash's integers of at most 32 bits are numbers, and its others bigints.
    [
      '$signed_',
      signedness((N, i, half) =>
        i < 2n * half ? integer(BigInt(intAt(N).from(integer(i)) as number | bigint)) : undefined,
      ),
    ],
    [
      '$inv_signed_',
      signedness((N, i, half) =>
        -half <= i && i < half ? intAt(N).to(N === 64 ? i : Number(i)) : undefined,
      ),
    ],

    [
      '$size $vsize $psize $lsize $zsize $isize $jsize $fsize $sizenn $sizenn1 $sizenn2 $vsizenn $psizenn $lsizenn $lsizenn1 $lsizenn2 $jsizenn',
      via([storagetype], nat, (zt) => (hasBits(zt) ? size(zt) : undefined)),
    ],
    ['$IN $inv_isize', ofSize('i32', 'i64')],
    ['$FN $inv_fsize', ofSize('f32', 'f64')],
    ['$JN $inv_jsize $inv_jsizenn', ofSize('i8', 'i16', 'i32', 'i64')],
    ['$unpack $lunpack', unpackedIf(() => true)],
    ['$nunpack', unpackedIf(isNumType)],
    ['$vunpack', unpackedIf((t) => t === 'v128')],
    ['$cunpack', unpackedIf(hasBits)],
    ['$is_packtype', via([storagetype], same, isPackType)],
    ['$minat', via([addrtype, addrtype], addrtype, minat)],
    ['$dim', via([shape], nat, dim)],
    ['$lanetype', via([shape], lanetype, laneType)],
    ['$unpackshape', via([shape], lanetype, (sh) => unpack(laneType(sh)))],

    [
      '$default_',
      via([valtype], same, (t) => {
        // No module can declare anything of the type `bot`, and the text has no clause for it.
        const c = t === 'bot' ? refuse('declared type', t) : rules.$default_(t);
        return c === undefined ? [] : [field.to(c)];
      }),
    ],
    ['$lpacknum_ $cpacknum_', onNumber((zt, c) => packing(rules, zt)(c))],
    ['$lunpacknum_ $cunpacknum_', onNumber((zt, c) => unpackingNumber(rules, zt)(c))],
    [
      '$packfield_',
      {
        ...via([storagetype, val], field, (zt, c) => (fits(unpack(zt), c), packing(rules, zt)(c))),
        cases: () =>
          [I8, I16, I32].flatMap((zt) => [...packed, 0x12345].map((i) => [zt, term('CONST', I32, i)])),
      },
    ],
    [
      '$unpackfield_',
      {
        ...via(
          [storagetype, optionOf(sx), field],
          field,
          (zt, sign, fv) => (fits(zt, fv), unpacking(rules, zt, sign)(fv)),
        ),
        cases: () =>
          packed.flatMap((i) => [
            [I32, [], term('CONST', I32, i)],
            ...[I8, I16].flatMap((pt) => [U, S].map((sign) => [pt, [sign], term('PACK', pt, i)])),
          ]),
      },
    ],
  ];
}
