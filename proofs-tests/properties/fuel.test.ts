import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as v from 'vdash';
import { validPrograms } from 'vdash/generator';
import { see } from '../../src/tools/generator/observations.js';
import { check } from '../support/property.js';
import { instantiateAll } from './linking.js';

const valueOf = (arg) =>
  arg.type === 'null' ? v.nullRef : arg.type === 'extern' ? v.externRef(arg.id) : arg;

/** How each instantiation and call ends and what it costs, and then all exported state. */
function history(program, portions, observer?) {
  const events = [];
  let turn = 0;
  const finish = (run) => {
    let outcome;
    do {
      run.fuel = portions[turn++ % portions.length];
      outcome = run.resume();
    } while (outcome.kind === 'out-of-fuel');
    events.push([outcome.kind, outcome.message, outcome.values?.map(see), run.fuelUsed]);
    return outcome;
  };
  const { store, linked } = instantiateAll(program, finish, observer);
  for (const { module, name, args } of program.calls.filter((call) => linked.has(call.module)))
    finish(
      v.prepareInvocation(store, v.instanceExport(linked.get(module).instance, name), args.map(valueOf)),
    );
  for (const { addr } of [...linked.values()].flatMap(({ instance }) => instance.exports))
    events.push(
      addr.value
        ? see(addr.value)
        : addr.refs
          ? addr.refs.map(see)
          : addr.bytes && Buffer.from(addr.bytes).toString('latin1'),
    );
  return events;
}

test('a run that is cut at any fuel and resumed equals the uncut run, observed or not, at the same cost', () => {
  const portions = fc.array(fc.integer({ min: 0, max: 40 }), { maxLength: 6 }).map((some) => [...some, 1]);
  check(
    fc.property(
      validPrograms(),
      portions,
      fc.constantFrom(undefined, { step() {} }),
      (program, cuts, observer) => {
        expect(history(program, cuts, observer)).toEqual(history(program, [Infinity]));
      },
    ),
  );
});
