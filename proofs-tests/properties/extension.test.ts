import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runProgram, validPrograms } from 'vdash/generator';
import { check } from '../support/property.js';
import { checked } from './programs.js';

/** What a later store must still have of an instance. It is a model apart from src/soundness. */
function promiseOf(inst) {
  const { type, value, kind } = inst;
  const fields = inst.fields?.slice();
  const size = (inst.bytes ?? inst.refs ?? fields)?.length;
  const { comp } = kind === 'struct' || kind === 'array' ? type.unrolled : {};
  const fixed = (i) => kind === 'exn' || !(comp.element ?? comp.fields[i]).mutable;
  return () => {
    const now = (inst.bytes ?? inst.refs ?? inst.fields)?.length;
    if (kind === 'mem' || kind === 'table') return now >= size && inst.type.limits.max === type.limits.max;
    if (kind === 'data' || kind === 'elem') return now === size || now === 0;
    if (kind === 'global') return inst.type === type && (type.mutable || inst.value === value);
    return (
      inst.type === type &&
      now === size &&
      (fields ?? []).every((fv, i) => !fixed(i) || inst.fields[i] === fv)
    );
  };
}

test('the store after a step extends the store before it', () => {
  check(
    fc.property(validPrograms({ size: 0.5 }), (program) => {
      const promises = new Map();
      const observer = {
        changed: ({ kind, inst }) => kind === 'allocated' && promises.set(inst, promiseOf(inst)),
        step(rule) {
          for (const [inst, kept] of promises) {
            if (!kept()) throw new Error(`${rule} does not extend ${inst.kind} ${inst.address}`);
            promises.set(inst, promiseOf(inst));
          }
        },
      };
      runProgram(program, { observer });
      expect(promises.size).toBeGreaterThan(0);
      expect(checked(program).violations).toEqual([]);
    }),
  );
});
