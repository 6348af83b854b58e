/** Short ways from text to a running instance. */
import * as v from 'vdash';

export function instanceOf(store: v.Store, text: string, imports: v.ExternAddr[] = []): v.ModuleInst {
  const outcome = v.moduleInstantiate(store, v.moduleParse(text), imports);
  if (outcome.kind !== 'instantiated') throw new v.RunError(outcome);
  return outcome.instance;
}

/** The function that `text` exports as `f`. */
export const funcOf = (store: v.Store, text: string, imports: v.ExternAddr[] = []): v.FuncInst =>
  v.instanceExport(instanceOf(store, text, imports), 'f', 'func');

/** An outcome in a few words: its values, a trap's code, or its kind. */
export function brief(outcome: v.RunOutcome<v.Returned>): string {
  if (outcome.kind === 'returned') return outcome.values.map(v.showVal).join(' ');
  return outcome.kind === 'trapped' ? outcome.code : outcome.kind;
}
