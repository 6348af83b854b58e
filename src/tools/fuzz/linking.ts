/**
 * The premise of import matching that an engine has wrong, whether it links too much or too little.
 *
 * @module
 */
import type { RuleBook } from '../../execution/book.js';
import type { Import } from '../../syntax/modules.js';
import type { ExternType } from '../../syntax/types.js';
import type { Program } from '../generator/program.js';
import { withModule } from '../generator/rewrite.js';
import { typeIfValid } from '../generator/run.js';
import type { ModuleStep, Step } from './trial.js';

// prettier-ignore
const ruleOfKind = {
  tag: 'Externtype_sub/tag', global: 'Externtype_sub/global', mem: 'Externtype_sub/mem', table: 'Externtype_sub/table', func: 'Externtype_sub/func',
} as const;

function nounOf(xt: ExternType): string {
  if (xt.kind === 'global') return xt.type.mutable ? 'mutable global' : 'constant global';
  return xt.kind === 'mem' ? 'memory' : xt.kind === 'func' ? 'function' : xt.kind;
}

const premises: readonly (readonly [reason: RegExp, premise: string])[] = [
  [/^\w+\S*: the import needs at least/, 'minimum'],
  [/^\w+\S*: the import allows at most/, 'maximum'],
  [/^\w+\S*: the import has \w+ addresses/, 'address type'],
  [/^\w+\S*: the import is (im)?mutable/, 'mutability'],
  [/^\w+\S*: the import is a /, 'kind'],
];

function premiseOf(part: string, { type }: Import): string {
  if (part === 'kind') return 'the kind of an import';
  return `the ${part} of a ${part === 'mutability' ? 'global' : nounOf(type)}`;
}

/** The false premise, if the standard does not link this step's module. */
export function premiseRefused(step: Step): string | undefined {
  if (step.kind !== 'module' || step.expected.kind !== 'unlinkable') return undefined;
  for (const wanted of step.module.imports) {
    const head = `incompatible import type for ${JSON.stringify(wanted.module)} ${JSON.stringify(wanted.name)}: `;
    if (!step.expected.message.startsWith(head)) continue;
    const reason = step.expected.message.slice(head.length);
    return premiseOf(premises.find(([pattern]) => pattern.test(reason))?.[1] ?? 'type', wanted);
  }
  return 'the existence of an export';
}

/** The type that the exporter declares for an import. */
function offeredFor({ modules }: Program, wanted: Import, rules: RuleBook): ExternType | undefined {
  const exporter = modules.find(({ name }) => name === wanted.module)?.module;
  return (
    exporter &&
    typeIfValid(exporter, rules)?.exports[exporter.exports.findIndex(({ name }) => name === wanted.name)]
  );
}

/**
 * The premise that an engine takes for false where it refuses to link a shrunk program: a bound, if it links the
 * module once that bound is the export's own, and otherwise the type of the import.
 */
export async function premiseDoubted(
  program: Program,
  { name, module }: ModuleStep,
  rules: RuleBook,
  links: (program: Program) => Promise<boolean>,
): Promise<{ rule: string; premise?: string }> {
  const at = program.modules.findIndex((each) => each.name === name);
  for (const [i, wanted] of module.imports.entries()) {
    const [{ type: xt }, offered] = [wanted, offeredFor(program, wanted, rules)];
    if ((xt.kind !== 'mem' && xt.kind !== 'table') || offered?.kind !== xt.kind) continue;
    for (const [bound, part] of [
      ['min', 'minimum'],
      ['max', 'maximum'],
    ] as const) {
      const limits = { ...xt.type.limits, [bound]: offered.type.limits[bound] };
      // The kind and the rest of the type stay as they are.
      const type = { ...xt, type: { ...xt.type, limits } } as ExternType;
      const tighter = withModule(program, at, {
        ...module,
        imports: module.imports.with(i, { ...wanted, type }),
      });
      if (limits[bound] !== xt.type.limits[bound] && (await links(tighter)))
        return {
          rule: offered.type.limits.max === undefined ? 'Limits_sub/eps' : 'Limits_sub/max',
          premise: premiseOf(part, wanted),
        };
    }
  }
  const last = module.imports.at(-1);
  return last
    ? { rule: ruleOfKind[last.type.kind], premise: premiseOf('type', last) }
    : { rule: 'Externtype_sub' };
}
