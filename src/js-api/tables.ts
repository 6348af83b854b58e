/**
 * `WebAssembly.Table`.
 *
 * @module
 */
import { checkType } from '../embedding/arguments.js';
import { tableAlloc, tableGrow, tableRead, tableWrite } from '../embedding/tables.js';
import type { Ref } from '../execution/runtime.js';
import type { RefType } from '../syntax/types.js';
import { addressType, addressValueToU64, limitsOf, u64ToAddressValue } from './addresses.js';
import type { Agent } from './agent.js';
import { asInterface, dictionary, enumeration, required } from './idl.js';
import type { AddressValue, Namespace } from './interfaces.js';
import { crossing, defaultValue, inRange, referenceTypes, toJSValue, toReference } from './values.js';

export function tableInterface(agent: Agent): Namespace['Table'] {
  const { store, tables } = agent;
  const element = (v: unknown, rt: RefType, missing = v === undefined): Ref =>
    // The default of a reference type is a reference.
    missing ? (defaultValue(agent, rt) as Ref) : toReference(agent, v, crossing(rt));

  class Table {
    constructor(descriptor: unknown, value: unknown = undefined) {
      const members = dictionary('the descriptor', descriptor);
      const kind = enumeration('element', ['externref', 'anyfunc'], required('element', members['element']));
      const addr = addressType(members['address']);
      const type = { addr, element: referenceTypes[kind], limits: limitsOf(agent, members, addr) };
      inRange(() => checkType(() => store.context.rules.Tabletype_ok(store.context, type)));
      const ref = element(value, type.element);
      tables.initialize(
        this,
        inRange(() => tableAlloc(store, type, ref)),
      );
    }

    grow(delta: unknown, value: unknown = undefined): AddressValue {
      const table = tables.require(this);
      const initialSize = table.refs.length;
      const n = addressValueToU64(agent, 'delta', delta, table.type.addr);
      const ref = element(value, table.type.element);
      inRange(() => tableGrow(store, table, n, ref));
      return u64ToAddressValue(initialSize, table.type.addr, delta);
    }

    get(index: unknown): unknown {
      const table = tables.require(this);
      crossing(table.type.element);
      const i = addressValueToU64(agent, 'index', index, table.type.addr);
      const ref = inRange(() => tableRead(store, table, i));
      return toJSValue(agent, ref);
    }

    /** Web IDL takes an `undefined` for a missing value. The standard's test does not: see spec/errata.md. */
    set(index: unknown, ...value: unknown[]): void {
      const table = tables.require(this);
      crossing(table.type.element);
      const i = addressValueToU64(agent, 'index', index, table.type.addr);
      const ref = element(value[0], table.type.element, value.length === 0);
      inRange(() => tableWrite(store, table, i, ref));
    }

    get length(): AddressValue {
      const table = tables.require(this);
      return u64ToAddressValue(table.refs.length, table.type.addr);
    }
  }
  tables.prototype = Table.prototype;
  return asInterface('Table', Table);
}
