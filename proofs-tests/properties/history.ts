import * as v from 'vdash';
import { see } from '../../src/tools/generator/observations.js';
import { valueOf } from '../../src/tools/generator/run.js';
import { instantiateAll } from './linking.js';

/** How each instantiation and call ends and what it costs, and then all exported state. */
export function history(program, portions, observer?, stepsBeforeFusing?) {
  const events = [];
  let turn = 0;
  const finish = (run) => {
    let outcome;
    do {
      run.fuel = portions[turn++ % portions.length];
      outcome = run.resume();
    } while (outcome.kind === 'out-of-fuel');
    events.push([
      outcome.kind,
      outcome.message,
      outcome.values?.map(see),
      outcome.stack?.map(({ place }) => place),
      run.fuelUsed,
    ]);
    return outcome;
  };
  const { store, linked } = instantiateAll(program, finish, observer, stepsBeforeFusing);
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
