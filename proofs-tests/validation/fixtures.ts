/** What the cases of this folder may name. */

/** The types under which a judgment is asked directly. Those from `$afterFinal` on are not valid. */
export const context = `
  (type $f (sub (func))) (type $g (sub $f (func))) (type $sameAsF (sub (func)))
  (type $s (sub (struct))) (type $t (sub $s (struct (field i32)))) (type $u (sub $t (struct (field i32 i32))))
  (type $final (struct)) (type $a (array i8)) (type $result (func (result i32)))
  (rec (type $first (sub (struct (field (ref $second))))) (type $second (sub $first (struct (field (ref $second))))))
  (type $afterFinal (sub $final (struct))) (type $usesInvalid (array (ref $afterFinal)))`;

/** Module fields, each before those that use it. */
const fields = [
  '(type $sig (func (param i32) (result eqref)))',
  '(type $wide (func (param i32) (result externref)))',
  '(type $block (func (param i32) (result i64)))',
  '(type $s (struct (field $var (mut i64)) (field $const f32) (field $packed (mut i8))))',
  '(type $refs (struct (field (ref any))))',
  '(type $i64s (array (mut i64)))',
  '(type $i8s (array (mut i8)))',
  '(type $i16s (array (mut i16)))',
  '(type $v128s (array (mut v128)))',
  '(type $fixed (array i64))',
  '(type $fixedEqs (array eqref))',
  '(type $eqs (array (mut eqref)))',
  '(type $anys (array (mut anyref)))',
  '(type $full (array (mut (ref any))))',
  '(func $f (type $sig) unreachable) (elem declare func $f)',
  '(func $undeclared (type $wide) unreachable)',
  '(tag $e (param i32))',
  '(tag $eEq (param i32 (ref eq)))',
  '(global $mutable (mut i64) (i64.const 0))',
  '(global $immutable i64 (i64.const 0))',
  '(memory $m32 1)',
  '(memory $m64 i64 1)',
  '(table $funcs 1 funcref)',
  '(table $sigs i64 1 (ref null $sig))',
  '(table $t32 1 eqref)',
  '(table $t64 i64 1 eqref)',
  '(table $tAny 1 anyref)',
  '(elem $elemI31 i31ref)',
  '(elem $elemAny anyref)',
  '(data $d "")',
];

const namesIn = (text) => text.match(/\$\w+/g) ?? [];

/** The fields that a text names, and those that they name. */
export const fixtures = (text) =>
  fields.reduceRight(
    (used, field) => (namesIn(used + text).includes(namesIn(field)[0]) ? `${field} ${used}` : used),
    '',
  );

const labelTypes = {
  $toNone: '',
  $toI32: 'i32',
  $toI64: 'i64',
  $toEq: 'i32 (ref eq)',
  $toNullEq: 'i32 eqref',
  $toAny: 'i32 (ref any)',
  $toNullAny: 'i32 anyref',
  $toExn: '(ref exn)',
  $toI32Exn: 'i32 (ref exn)',
};

/** A function's body: code inside the labels that it names, with the locals `$set` and `$unset`. */
export const labels = (code) =>
  `(local $set i64) (local $unset (ref any)) ${Object.entries(labelTypes)
    .filter(([label]) => namesIn(code).includes(label))
    .reduce(
      (inner, [label, types]) => `(block ${label} (result ${types}) ${inner} unreachable)`,
      code,
    )} unreachable`;

const others = { i32: 'i64', i64: 'i32', f32: 'f64', f64: 'f32', v128: 'i32' };

export const typeText = (t) =>
  t in others ? t : t.endsWith('?') ? `(ref null ${t.slice(0, -1)})` : `(ref ${t})`;

/** The heap types next above and below, or one of another hierarchy where there is none above. */
// prettier-ignore
const neighbours = {
  any: ['extern', 'eq'], eq: ['any', 'i31'], i31: ['eq', 'none'], array: ['eq', 'none'], struct: ['eq', 'none'],
  extern: ['any', 'noextern'], exn: ['any', 'noexn'], $sig: ['func', 'nofunc'], $s: ['struct', 'none'],
};

/** The types nearest to `t` that will not do in its place. */
export function near(t, side) {
  if (t in others) return [others[t]];
  const [heap, mark] = t.endsWith('?') ? [t.slice(0, -1), '?'] : [t, ''];
  const [above, below] = neighbours[heap] ?? ['array', 'none'];
  if (side === 'operand') return [above + mark, ...(mark ? [] : [`${heap}?`])];
  return [below + mark, ...(mark ? [heap] : [])];
}
