/**
 * The derivation that makes a module valid, and those that let it be linked and called, as a tree to browse.
 *
 * @module
 */
import type { Linker } from '../../../embedding/linker.js';
import { storeInit } from '../../../embedding/store.js';
import { importTypes } from '../../../execution/modules/imports.js';
import type { Store } from '../../../execution/store.js';
import { DefType, defineTypes } from '../../../syntax/defined-types.js';
import { mnemonicOf } from '../../../syntax/instruction-table.js';
import { isBlockInstr } from '../../../syntax/instructions.js';
import type { Instr } from '../../../syntax/instructions.js';
import { importsOf } from '../../../syntax/modules.js';
import type { NameMap } from '../../../syntax/modules.js';
import { walk } from '../../../syntax/positions.js';
import type { Place } from '../../../syntax/positions.js';
import { showIndex, showName } from '../../../syntax/show.js';
import { byIndex, substValType } from '../../../syntax/substitution.js';
import { lineAndColumn } from '../../../text/lines.js';
import { exportedFuncType } from '../../script/arguments.js';
import { valueOf } from '../../script/patterns.js';
import type { Action } from '../../script/syntax.js';
import type { Component } from '../protocol.js';
import { whyDifferent } from '../type-differences.js';
import { viewContext } from './context-view.js';
import { derivationOf } from './hearing.js';
import type { Heard } from './hearing.js';
import { paths } from './tree.js';
import type { Tree, TreeNode } from './tree.js';
import { attempt } from './unit.js';
import type { Unit } from './unit.js';

/** Why a local is unset at a `local.get`: it has not been set, or only inside a block that has ended. */
function whyUnset(unit: Unit, func: number, { index, position: at = 0 }: Place, x: number): string[] {
  const name = `local ${showIndex(x, unit.module.names.locals.get(func))}`;
  const lineOf = (position: number): number => {
    const { text, locate } = unit.listings.of(func);
    return lineAndColumn(text, locate({ field: 'funcs', index, position })?.start ?? 0).line;
  };
  const open: (readonly [Instr, number])[] = [];
  let latest: { readonly position: number; readonly around: (typeof open)[number] | undefined } | undefined;
  walk(unit.module.funcs[index]?.body ?? [], {
    instr(instr, position) {
      if (isBlockInstr(instr)) open.push([instr, position]);
      else if (position < at && (instr.op === 'local.set' || instr.op === 'local.tee') && instr.local === x)
        latest = { position, around: open.at(-1) };
    },
    end: () => open.pop(),
  });
  if (latest?.around === undefined)
    return [`No instruction before this one sets ${name}, and its type has no default value to start with.`];
  const [block, start] = latest.around;
  return [
    `Line ${lineOf(latest.position)} sets ${name}, but inside the ${mnemonicOf(block)} of line ${lineOf(start)}, in a body that has ended.`,
    "A block's type says what it takes and leaves, and not which locals it sets: a branch could leave it before the local is set.",
    'So after the body, C is again what it was before. Set the local outside the block, or let the block give the value as its result.',
  ];
}

/** How the goals under one root are shown. */
interface Scope {
  readonly unit: Unit;
  readonly importedFuncs: number;
  /** Absent where the types are of two modules. */
  readonly names: NameMap | undefined;
  /** What the root is about, if not the module. */
  readonly title?: string;
  /** Of an import's matching: the import, and the importer's own types. */
  readonly linking?: { readonly place: Place; readonly types: readonly DefType[] };
}

class GoalNode implements TreeNode {
  readonly id: string;
  readonly rule: string;
  readonly holds: boolean;
  readonly folds: boolean;
  readonly place: Place | undefined;
  readonly #heard: Heard;
  readonly #scope: Scope;
  /** Of the goals of its derivation. */
  readonly #ids: ReadonlyMap<Heard, string>;

  constructor(heard: Heard, ids: ReadonlyMap<Heard, string>, scope: Scope) {
    const { goal, holds, premises, derive } = heard;
    [this.#heard, this.#ids, this.#scope] = [heard, ids, scope];
    this.id = ids.get(heard)!;
    this.rule = goal.rule ?? goal.judgment;
    this.holds = holds;
    this.folds = premises.length > 0 || derive !== undefined;
    this.place = scope.linking?.place ?? goal.place;
  }

  get isDeferred(): boolean {
    return this.#heard.derive !== undefined;
  }

  children(): TreeNode[] {
    const whole = this.#heard.derive?.();
    const ids = whole ? numbered(whole, this.id) : this.#ids;
    return (whole ?? this.#heard).premises.map((premise) => new GoalNode(premise, ids, this.#scope));
  }

  get #func(): number | undefined {
    return this.place?.field === 'funcs' ? this.#scope.importedFuncs + this.place.index : undefined;
  }

  #why(): string[] {
    const {
      goal,
      subject: [a, b],
      context,
    } = this.#heard;
    const { unit, names, linking } = this.#scope;
    if (goal.judgment === 'Deftype_sub' && a instanceof DefType && b instanceof DefType)
      return whyDifferent(
        a,
        b,
        names,
        linking?.types.includes(a) ? ['the importer', 'the exporter'] : ['the exporter', 'the importer'],
      );
    const x = goal.judgment === 'Instr_ok/local.get' ? Number(Reflect.get(Object(a), 'local')) : -1;
    return context.locals[x]?.set === false && this.#func !== undefined
      ? whyUnset(unit, this.#func, this.place!, x)
      : [];
  }

  #remark(): string | undefined {
    const { judgment } = this.#heard.goal;
    const { unit, title } = this.#scope;
    if (judgment === 'Func_ok' && this.#func !== undefined)
      return `function ${showIndex(this.#func, unit.module.names.funcs)}`;
    return this.id.includes('.') ? undefined : title;
  }

  describe(): ReturnType<TreeNode['describe']> {
    const { goal, holds } = this.#heard;
    const { names } = this.#scope;
    return {
      text: goal.show(names),
      remark: this.#remark(),
      ...(!holds && {
        failure:
          goal.failure?.(names) ??
          (goal.rule === undefined && !this.folds ? 'no rule has this conclusion' : undefined),
        why: this.#why(),
      }),
    };
  }

  context(): Component[] {
    const { context, subject, goal } = this.#heard;
    const instr = goal.judgment.startsWith('Instr_ok') ? subject[0] : undefined;
    return viewContext(context, this.#scope.unit.module.names, this.#func, instr);
  }
}

function numbered(root: Heard, prefix: string): Map<Heard, string> {
  const ids = new Map([[root, prefix]]);
  for (const heard of ids.keys())
    for (const premise of heard.premises) ids.set(premise, `${prefix}.${ids.size}`);
  return ids;
}

/** The typing of values and addresses goes by the store's own context. So the store must be one that nothing else will use. */
const derivationIn = (store: Store, judge: () => unknown): Heard | undefined =>
  derivationOf(store.rules, undefined, (context) => (Object.assign(store, { context }), judge()));

/** What else has to hold before a module's code runs. */
export interface Use {
  /** It has what the modules before this one export, if they could be instantiated. */
  readonly linker: Linker | undefined;
  /** A script's call of one of its exports. */
  readonly call: Extract<Action, { kind: 'invoke' }> | undefined;
}

export function derivationTree(unit: Unit, { linker, call }: Use): Tree {
  const { module, rules } = unit;
  const importedFuncs = importsOf(module, 'func').length;
  const roots: TreeNode[] = [];
  const add = (heard: Heard | undefined, scope: Omit<Scope, 'unit' | 'importedFuncs'>) =>
    heard &&
    roots.push(new GoalNode(heard, numbered(heard, `${roots.length}`), { unit, importedFuncs, ...scope }));
  const names = module.names.types;
  add(
    derivationOf(rules, names, (C) => C.rules.Module_ok(C, module), !unit.error),
    { names },
  );

  const types = unit.error || !(linker ?? call) ? undefined : defineTypes(module.types);
  if (types && linker)
    importTypes(module, types).forEach((wanted, index) => {
      const { module: from, name } = module.imports[index]!;
      const extern = linker.get(from, name);
      const heard =
        extern && derivationIn(linker.store, () => rules.Externaddr_ok(linker.store, extern, wanted));
      add(heard, {
        names: undefined,
        title: `import ${showName(from)} ${showName(name)}`,
        linking: { place: { field: 'imports', index }, types },
      });
    });
  const type = types && call && attempt(() => exportedFuncType(module, call.export));
  if (types && call && type && 'params' in type) {
    const store = storeInit({ rules });
    call.args.slice(0, type.params.length).forEach((arg, i) => {
      const heard = derivationIn(store, () =>
        rules.Val_ok(store, valueOf(arg), substValType(type.params[i]!, byIndex(types))),
      );
      add(heard, { names: undefined, title: `argument ${i}` });
    });
  }
  const note = roots.every(({ holds }) => holds)
    ? 'Each rule holds by the premises under it.'
    : '✗ leads to the premise that fails.';
  return { roots, note, placeAt: (offset, func) => unit.placeAt(offset, func) };
}

/** The context of a goal. A row that stands for a stretch of goals has none. */
export function contextAt(tree: Tree, id: string): Component[] | undefined {
  const enters = (node: TreeNode) =>
    !(node instanceof GoalNode && node.isDeferred) || id.startsWith(`${node.id}.`);
  for (const path of paths(tree, enters)) {
    const node = path.at(-1);
    if (node?.id === id) return node instanceof GoalNode ? node.context() : undefined;
  }
  return undefined;
}
