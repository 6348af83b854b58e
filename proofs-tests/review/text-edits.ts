/** Changes to the standard as edits of its text, and their review without the command around it. */
import { branchOf } from '../../src/tools/bridge/node/change.js';
import { rulesOf } from '../../src/tools/bridge/node/rules.js';
import { reviewBranch } from '../../src/tools/review/node/branch.js';
import { verdictOf } from '../../src/tools/review/verdict.js';
import ledger from '../../spec/ledger.json' with { type: 'json' };

/** A review asks the index for no more than the ledger. */
export const index = { ledger, entries: [], declarations: [] };

/** Each edit is `[start, from, to]`, and applies to the first paragraph that has a line which begins with `start` and holds `from`. */
function edited(files, edits) {
  const result = new Map(files);
  for (const [start, from, to] of edits) {
    const fits = (paragraph) =>
      `\n${paragraph}`.includes(`\n${start}`) && paragraph.replace(from, () => to) !== paragraph;
    const found = [...result].flatMap(([file, text]) =>
      text
        .split(/\n\n+|\n$/)
        .filter(fits)
        .map((paragraph) => [file, paragraph]),
    );
    if (found.length === 0) throw new Error(`no ${start} holds ${from}`);
    const [[file, paragraph]] = found;
    result.set(
      file,
      result.get(file).replace(paragraph, () => paragraph.replace(from, () => to)),
    );
  }
  return result;
}

/** What these edits change in a checkout at the pinned commit. */
export function branchWith(pinned, edits) {
  const source = 'specification/wasm-3.0';
  const files = edited(pinned.read(source, '.spectec'), edits);
  const read = (folder, ending) =>
    folder === source ? files : folder.startsWith('specification') ? new Map() : pinned.read(folder, ending);
  // A folder that is no repository, so that the ledger says what is changed.
  return branchOf(index, { ...pinned, name: import.meta.dirname, read });
}

export async function reviewOf(branch, runs, seed = 1) {
  const setup = { amend: 'the branch', timeout: 600 };
  const rules = await rulesOf({ ...setup, change: branch });
  const found = await reviewBranch(branch, setup, rules, {
    seed,
    runs,
    jobs: 1,
    shard: { index: 1, count: 1 },
  });
  const review = { amendment: setup.amend, entries: [], suite: null, ...found };
  return { ...review, verdict: verdictOf(review) };
}

const [all, lastPremise] = [/[^]*/, /\n *-- .*$/];

const indirectCall = `
rule Step_read/call_indirect-call:
  z; (CONST at i) (CALL_INDIRECT x (_IDX y)) ~> (REF.FUNC_ADDR a) (CALL_REF dt)
  -- if $table(z, x).REFS[i] = REF.FUNC_ADDR a
  -- if dt = $funcinst(z)[a].TYPE
  -- Deftype_sub: {} |- $type(z, y) <: dt

rule Step_read/call_indirect-trap:
  z; (CONST at i) (CALL_INDIRECT x (_IDX y)) ~> TRAP
  -- otherwise`;

/** By verdict, and by the name of the file in spec/amendments that makes the same change. */
// prettier-ignore
export const shippedEdits = {
  unsound: {
    'global-mutable-supertype': [['rule Globaltype_sub/var:', lastPremise, '']],
    'table-supertype': [['rule Tabletype_sub:', lastPremise, '']],
    'tag-subtype-or-supertype': [
      ['rule Tagtype_sub:', /-- (?=.*$)/, '\nrule Tagtype_sub/up: C |- deftype_1 <: deftype_2 -- '],
      ['rule Tagtype_sub:', ':', '/down:'],
    ],
    'memory-other-address-type': [['rule Memtype_sub:', '<: addrtype', "<: addrtype'"]],
    'global-immutable-as-mutable': [['rule Globaltype_sub/var:', '|- MUT', '|- MUT?']],
    'func-variance': [['rule Externtype_sub/func:', lastPremise,
      ' -- Expand: deftype_1 ~~ ct_1 -- Expand: deftype_2 ~~ ct_2 -- Comptype_sub: C |- ct_1 <: ct_2']],
    'table-grow-i32': [['rule Instr_ok/table.grow:', '-> at', '-> I32']],
    'array-get-sign-inverted': [['rule Instr_ok/array.get:', '=/=', '=']],
    'call-indirect-reversed': [['rule Step_pure/call_indirect:', all, indirectCall]],
    'br-handler-decrements': [['rule Step_pure/br-handler:', '(BR l)', '(BR $(l+1))']],
    'trap-handler-missing': [['rule Step_pure/trap-handler:', all, '']],
    'data-offset-i32': [['rule Datamode_ok/active:', ': at', ': I32']],
    'table-type-unchecked': [['rule Table_ok:', /-- Tabletype_ok.*/, '']],
  },
  differs: {
    'func-exact-type': [['rule Externtype_sub/func:', /$/, ' -- Deftype_sub: C |- deftype_2 <: deftype_1']],
    'limits-any-maximum': [['rule Limits_sub/max:', 'm_1]', 'm_1?]'], ['rule Limits_sub/max:', lastPremise, '']],
    'limits-any-minimum': [['rule Limits_sub/max:', '>= n_2', '>= 0'], ['rule Limits_sub/eps:', lastPremise, '']],
    'externtype-four-cases': [['rule Externtype_sub/tag:', all, '']],
    'limits-need-maxima': [['rule Limits_sub/eps:', all, ''], ['rule Limits_sub/max:', /$/, ' -- if m_2? =/= eps']],
    'tag-with-results': [['rule Tagtype_ok:', '[]', 't_2*']],
    'struct-one-more-field': [['rule Comptype_sub/struct:', "ft'_1*", "ft'_1"]],
    'start-declares-reference': [['rule Module_ok:', 'elem* export*)', `elem* export*) ++ $funcidx_module(MODULE ${'eps '.repeat(9)}start? eps)`]],
    'memory64-bound': [['rule Memtype_ok:', '$size(addrtype)', '32']],
  },
  'no-difference-found': {
    'externtype-five-cases': [['rule Externtype_sub/func:', 'Deftype_sub', 'Heaptype_sub']],
  },
};
