/**
 * What each instruction of a program took and gave when vdash ran it.
 *
 * @module
 */
import { constantOf } from '../../execution/machine/code.js';
import type { Code } from '../../execution/machine/code.js';
import type { Machine } from '../../execution/machine/machine.js';
import { box } from '../../execution/machine/stack.js';
import type { Control, Unboxed } from '../../execution/machine/stack.js';
import type { Observer, StoreChange } from '../../execution/observer.js';
import { isPacked, isRef } from '../../execution/runtime.js';
import type { FieldVal, ModuleInst, Val } from '../../execution/runtime.js';
import { expand } from '../../syntax/defined-types.js';
import type { Expr, Instr } from '../../syntax/instructions.js';
import type { AddrType } from '../../syntax/types.js';
import { i32 } from '../../syntax/values.js';
import { constantInstr } from '../generator/program.js';
import type { Program } from '../generator/program.js';
import { Signatures } from '../generator/shrink/arity.js';
import { hierarchyOf } from '../script/patterns.js';

export interface Visit {
  readonly operands: readonly Val[];
  /** Absent if control did not go on to the next instruction. */
  results?: readonly Val[];
  /** If it gave one small object: code that makes another like it, as it was then. */
  copy?: Expr | undefined;
  trapped?: boolean;
  /** The stretch of a memory that it wrote. */
  written?: { readonly addr: AddrType; readonly offset: number; readonly bytes: Uint8Array };
}

/** An instruction where it stands in a function. */
export interface Site {
  readonly body: Expr;
  readonly position: number;
  readonly instr: Instr;
  /** The last few. */
  readonly visits: Visit[];
  count: number;
}

const visitsKept = 8;

const bottoms = { any: 'none', func: 'nofunc', extern: 'noextern', exn: 'noexn' } as const;

/** Code of `module` that makes a value like this one, unless it is long or reaches more than `depth` objects deep. */
function copyOf(val: FieldVal, module: ModuleInst, depth: number): Expr | undefined {
  if (isPacked(val)) return [constantInstr(i32(val.value))];
  if (!isRef(val)) return [constantInstr(val)];
  if (val.type === 'ref.i31') return [constantInstr(i32(val.value)), { op: 'ref.i31' }];
  if ((val.type !== 'ref.struct' && val.type !== 'ref.array') || depth === 0) return undefined;
  const { type, fields } = val.addr;
  const [typeIdx, comp] = [module.types.indexOf(type), expand(type)];
  if (typeIdx < 0 || fields.length > 16 || comp.kind === 'func') return undefined;
  const parts = fields.map((field, i): Expr | undefined => {
    if (field.type !== 'ref.null') return copyOf(field, module, depth - 1);
    return [
      {
        op: 'ref.null',
        heap: bottoms[hierarchyOf((comp.kind === 'array' ? comp.element : comp.fields[i]!).type)],
      },
    ];
  });
  if (!parts.every((part) => part !== undefined)) return undefined;
  return [
    ...parts.flat(),
    comp.kind === 'array'
      ? { op: 'array.new_fixed', typeIdx, count: fields.length }
      : { op: 'struct.new', typeIdx },
  ];
}

/** An instruction that has begun, within the label or frame that it stands in. */
interface Pending {
  readonly visit: Visit;
  readonly next: Code;
  readonly leaves: number;
  from: number;
  to: number;
}

export class Visits implements Observer {
  /** In the order in which they were first come to. */
  readonly sites: Site[] = [];
  readonly #byBody = new Map<Expr, { readonly types: Signatures; readonly sites: Map<number, Site> }>();
  readonly #pending = new WeakMap<Control, Pending>();
  #latest: Pending | undefined = undefined;

  constructor({ modules }: Program) {
    for (const { module } of modules) {
      const types = new Signatures(module);
      for (const { body } of module.funcs) this.#byBody.set(body, { types, sites: new Map() });
    }
  }

  beforeStep(m: Machine, code: Code): void {
    const { origin: instr, position, source, next } = code;
    const func = this.#byBody.get(source.expr);
    if (instr === undefined || func === undefined || code.instr !== instr) return;
    // A bulk instruction reduces to itself for what is left, and a loop to itself for the next turn.
    if (code.self !== code) return;
    let site = func.sites.get(position);
    if (site === undefined) {
      func.sites.set(position, (site = { body: source.expr, position, instr, visits: [], count: 0 }));
      this.sites.push(site);
    }
    const [takes, leaves] = func.types.arity(instr);
    const visit = { operands: m.operands.slice(Math.max(0, m.height - takes), m.height).map(box) };
    if (site.visits.push(visit) > visitsKept) site.visits.shift();
    site.count++;
    this.#pending.set(m.control, (this.#latest = { visit, next, leaves, from: Infinity, to: 0 }));
  }

  changed(change: StoreChange): void {
    const pending = this.#latest;
    if (change.kind !== 'mem' || pending === undefined || pending.visit.results !== undefined) return;
    const { inst, offset, length } = change;
    [pending.from, pending.to] = [Math.min(pending.from, offset), Math.max(pending.to, offset + length)];
    const isShort = pending.to - pending.from <= 64;
    pending.visit.written = isShort
      ? { addr: inst.type.addr, offset: pending.from, bytes: inst.bytes.slice(pending.from, pending.to) }
      : undefined;
  }

  step(_: string, m: Machine): void {
    if (m.code.instr.op === 'trap' && this.#latest !== undefined) this.#latest.visit.trapped = true;
    const pending = this.#pending.get(m.control);
    if (pending === undefined) return;
    // A value that a rule has left as code moves to the stack unheard.
    const values: Unboxed[] = [];
    let { code } = m;
    for (; code !== pending.next && code.cost === 0; code = code.next) values.push(constantOf(code.instr)!);
    if (code !== pending.next) return;
    const stack = [...m.operands.slice(Math.max(0, m.height - pending.leaves), m.height), ...values];
    const [first, second] = (pending.visit.results = stack.slice(stack.length - pending.leaves).map(box));
    if (first !== undefined && second === undefined && isRef(first))
      pending.visit.copy = copyOf(first, m.frame.module, 2);
    this.#pending.delete(m.control);
  }

  stopped(): void {
    this.#latest = undefined;
  }
}
