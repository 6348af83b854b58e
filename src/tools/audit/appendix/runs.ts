/**
 * A sample of what real runs make. The text takes milliseconds to type a configuration, so only a few steps of each
 * store are asked about, and which they are depends on that store alone.
 *
 * @module
 */
import type { Machine } from '../../../execution/machine/machine.js';
import type { Observer } from '../../../execution/observer.js';
import type { AnyInst } from '../../../execution/runtime.js';
import type { Store } from '../../../execution/store.js';
import { holdings } from '../../../soundness/configurations.js';
import { snapshot } from '../../../soundness/extension.js';
import type { Snapshot } from '../../../soundness/extension.js';
import { StoreWatch } from '../../../soundness/store-watch.js';
import { addressesOf, referent } from '../../../soundness/stores.js';
import { walk } from '../../../syntax/positions.js';
import type { Judge } from './compare.js';
import { showTyping } from './configurations.js';
import { agreeOnExtension, agreeOnInstance } from './instances.js';

/** The first step to be asked about, and how many times further on each next one is. */
const [first, spacing] = [12, 16];

/** What is larger is passed over. */
const most = { instructions: 80, controls: 12, instances: 60, elements: 200 };

interface Sampled {
  steps: number;
  due: number;
  seen: Map<AnyInst, Snapshot>;
}

const isSmall = (inst: AnyInst): boolean =>
  ('refs' in inst ? inst.refs : 'fields' in inst ? inst.fields : inst.kind === 'data' ? inst.bytes : [])
    .length <= most.elements;

/** How many instructions the functions that are running have, with those in their blocks. */
function sizeOfCode(m: Machine): number {
  let size = 0;
  for (let { control } = m; control.outer !== undefined; control = control.outer)
    if (control.kind === 'frame') walk(control.frame.func?.code.body ?? [], { instr: () => size++ });
  return size;
}

function sample(judge: Judge, m: Machine, sampled: Sampled): void {
  if (m.control.depth > most.controls || sizeOfCode(m) > most.instructions) return;
  const { vals, modules } = holdings(m);
  const addresses = [...modules].flatMap(addressesOf);
  if (addresses.length > most.instances || !addresses.every(isSmall)) return;
  const watch = new StoreWatch(m.store);
  for (const [now, old] of sampled.seen) agreeOnExtension(judge, watch.empty, old, now);
  // The audit of validation has the functions' bodies.
  const insts = [...addresses, ...vals.flatMap((val) => referent(val) ?? [])].filter(
    (inst) => inst.kind !== 'func' && isSmall(inst),
  );
  sampled.seen = new Map(insts.map((inst) => [inst, snapshot(inst)]));
  for (const inst of sampled.seen.keys()) agreeOnInstance(judge, watch.empty, inst);
  judge.agree({
    rule: 'Expr_ok2',
    input: () => showTyping(m),
    vdash: () => (modules.forEach((module) => watch.admit(module)), watch.auditConfiguration(m)),
    text: () => judge.theirs.Config_ok(m),
  });
}

export function sampler(judge: Judge): Observer {
  const stores = new WeakMap<Store, Sampled>();
  return {
    step(_, m) {
      // An initialiser runs in a module instance that is not complete.
      if (m.purpose === 'constant') return;
      let sampled = stores.get(m.store);
      if (sampled === undefined) stores.set(m.store, (sampled = { steps: 0, due: first, seen: new Map() }));
      if (++sampled.steps < sampled.due) return;
      sampled.due *= spacing;
      // What vdash derives for the audit is no part of the run.
      const { proof } = m.store.context;
      const { heard } = proof;
      proof.heard = false;
      try {
        sample(judge, m, sampled);
      } finally {
        proof.heard = heard;
      }
    },
  };
}
