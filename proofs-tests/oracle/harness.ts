/** An oracle of which every reply is held to the JSON Schema, and short ways to spell values. */
import { expect } from 'vitest';
import { Oracle } from '../../src/tools/oracle/index.js';
import { isReply, isRequest } from './schema.js';

export function open(options?) {
  const oracle = new Oracle(options);
  const ask = (request) => {
    const reply = JSON.parse(oracle.line(JSON.stringify(request)));
    expect(isReply(reply), JSON.stringify([reply, isReply.errors])).toBe(true);
    if (reply.status !== 'error') expect(isRequest(request)).toBe(true);
    return reply;
  };
  return {
    ask,
    load: (fields, more = {}) => ask({ op: 'instantiate', wat: `(module ${fields})`, ...more }),
    call: (name, ...args) => ask({ op: 'invoke', export: name, args }),
  };
}

/** An oracle with this module instantiated. */
export function loaded(fields, options?) {
  const oracle = open(options);
  expect(oracle.load(fields, { stubs: true })).toMatchObject({ status: 'instantiated' });
  return oracle;
}

const spell = (type) => (value) => ({ type, value: String(value) });
export const [i32, i64, f32, f64] = ['i32', 'i64', 'f32', 'f64'].map(spell);
export const v128 = (lane_type, ...lanes) => ({ type: 'v128', lane_type, value: lanes.map(String) });
