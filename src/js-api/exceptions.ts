/**
 * `WebAssembly.Tag` and `WebAssembly.Exception`.
 *
 * @module
 */
import { exnAlloc, tagAlloc } from '../embedding/exceptions.js';
import { expandAs } from '../execution/state.js';
import type { Agent } from './agent.js';
import { asInterface, dictionary, required, sequence, unsignedLong } from './idl.js';
import type { Namespace } from './interfaces.js';
import { crossing, inRange, toJSValue, toValueType, toWebAssemblyValue } from './values.js';

export function tagInterface({ store, tags }: Agent): Namespace['Tag'] {
  class Tag {
    declare readonly [Symbol.toStringTag]: 'WebAssembly.Tag';

    constructor(type: unknown) {
      const given = required('parameters', dictionary('the type', type)['parameters']);
      const params = sequence('parameters', given, (each) => toValueType('a parameter', each));
      tags.initialize(this, tagAlloc(store, { params, results: [] }));
    }
  }
  tags.prototype = Tag.prototype;
  return asInterface('Tag', Tag);
}

export function exceptionInterface(agent: Agent): Namespace['Exception'] {
  const { store, tags, exceptions } = agent;
  const stacks = new WeakMap<object, string | undefined>();

  class Exception {
    constructor(exceptionTag: unknown, payload: unknown, options: unknown = undefined) {
      const tag = tags.require(exceptionTag, 'the tag');
      const values = sequence('the payload', payload, (v) => v);
      const traceStack = Boolean(dictionary('the options', options)['traceStack']);
      if (tag === agent.jsTag)
        throw new TypeError('an exception cannot be made with JSTag: throw the value itself');
      const { params } = expandAs('func', tag.type);
      if (values.length !== params.length)
        throw new TypeError(`the payload must have ${params.length} values, but has ${values.length}`);
      const fields = params.map((t, i) => toWebAssemblyValue(agent, values[i], crossing(t)));
      exceptions.initialize(
        this,
        inRange(() => exnAlloc(store, tag, fields)),
      );
      if (traceStack) stacks.set(this, new Error().stack);
    }

    getArg(exceptionTag: unknown, index: unknown): unknown {
      const exn = exceptions.require(this);
      const tag = tags.require(exceptionTag, 'the tag');
      const i = unsignedLong('index', index);
      if (exn.tag !== tag) throw new TypeError('the exception has another tag');
      const [val, t] = [exn.fields[i], expandAs('func', tag.type).params[i]];
      if (val === undefined || t === undefined)
        throw new RangeError(`there is no value ${i}: the exception has ${exn.fields.length}`);
      crossing(t);
      return toJSValue(agent, val);
    }

    is(exceptionTag: unknown): boolean {
      return exceptions.require(this).tag === tags.require(exceptionTag, 'the tag');
    }

    get stack(): string | undefined {
      exceptions.require(this);
      return stacks.get(this);
    }
  }
  exceptions.prototype = Exception.prototype;
  return asInterface('Exception', Exception);
}
