/**
 * `WebAssembly.Table`.
 *
 * @module
 */
import { tableAlloc, tableGrow, tableRead, tableWrite } from '../embedding/tables.js';
import type { Ref } from '../execution/runtime.js';
import type { RefType } from '../syntax/types.js';
import type { Agent } from './agent.js';
import {
  addressType,
  addressValueToU64,
  asInterface,
  dictionary,
  enumeration,
  limitsOf,
  required,
  u64ToAddressValue,
} from './idl.js';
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
      const addr = addressType(members['address']);
      const kind = enumeration('element', ['externref', 'anyfunc'], required('element', members['element']));
      const type = { addr, element: referenceTypes[kind], limits: limitsOf(members, addr) };
      const ref = element(value, type.element);
      tables.initialize(
        this,
        inRange(() => tableAlloc(store, type, ref)),
      );
    }

    grow(delta: unknown, value: unknown = undefined): AddressValue {
      const table = tables.require(this);
      const n = addressValueToU64('delta', delta, table.type.addr);
      const ref = element(value, table.type.element);
      const before = inRange(() => tableGrow(store, table, n, ref));
      return u64ToAddressValue(before, table.type.addr);
    }

    get(index: unknown): unknown {
      const table = tables.require(this);
      crossing(table.type.element);
      const i = addressValueToU64('index', index, table.type.addr);
      const ref = inRange(() => tableRead(store, table, i));
      return toJSValue(agent, ref);
    }

    /** Web IDL takes an `undefined` for a missing value. Engines do not here, and refuse it as a function. */
    set(index: unknown, ...value: unknown[]): void {
      const table = tables.require(this);
      crossing(table.type.element);
      const i = addressValueToU64('index', index, table.type.addr);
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
