/** Instantiates the modules of a generated program through the embedding, for a property to look at. */
import * as v from 'vdash';
import { hostModule, hostName } from 'vdash/generator';

/** `finish` takes a run that is yet to start to its end. The first module that fails is the last. */
export function instantiateAll(
  { hosts, modules },
  finish = (run) => run.resume(),
  observer?,
  stepsBeforeFusing?,
) {
  const store = v.storeInit({ observer });
  store.stepsBeforeFusing = stepsBeforeFusing ?? store.stepsBeforeFusing;
  const linked = new Map();
  for (const { name, module } of [{ name: hostName, module: hostModule(hosts) }, ...modules]) {
    const imports = module.imports.map((each) =>
      v.instanceExport(linked.get(each.module).instance, each.name),
    );
    const { kind, instance } = finish(v.prepareInstantiation(store, module, imports));
    if (kind !== 'instantiated') break;
    linked.set(name, { module, imports, instance });
  }
  return { store, linked };
}
