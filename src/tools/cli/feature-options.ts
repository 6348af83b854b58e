/**
 * `--features` and `--without`, which say what generated programs may use.
 *
 * @module
 */
import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import { nearNames } from '../../syntax/near-names.js';
import type { ProposalName } from '../../syntax/proposal-names.js';
import type { Omission } from '../fuzz/probes.js';
import { abilities } from '../fuzz/trial.js';
import type { Ability } from '../fuzz/trial.js';
import { allFeatures, usableFeatures } from '../generator/options.js';
import type { Feature } from '../generator/options.js';
import { enableOption, enableWords } from './options.js';

export interface FeatureOptions {
  readonly enable?: readonly ProposalName[];
  readonly features?: readonly Feature[];
  readonly without?: readonly (Feature | Ability)[];
}

/** Parses names between commas. `none` is the empty list. */
const listOf =
  <Name extends string>(known: readonly Name[]) =>
  (text: string, earlier: readonly Name[] = []): Name[] => [
    ...earlier,
    ...(text === 'none' ? [] : text.split(',')).map((word) => {
      const name = known.find((each) => each === word.trim());
      if (name !== undefined) return name;
      const near = nearNames(word, known);
      throw new InvalidArgumentError(`Expected ${(near.length > 0 ? near : known).join(', ')}.`);
    }),
  ];

export function featureOptions(command: Command, byDefault: string): Command {
  return command
    .option(
      '--features <list>',
      `features to use beyond WebAssembly 1.0 (default: ${byDefault}): none, or any of ${allFeatures.join(', ')}`,
      listOf(allFeatures),
    )
    .option(
      '--without <list>',
      `leave out these features, or any of these kinds of assertion: ${abilities.join(', ')}`,
      listOf([...allFeatures, ...abilities]),
    )
    .addOption(enableOption());
}

/** What is left of an engine's features and abilities under these options. */
export function narrowed(
  { without = [] }: FeatureOptions,
  features: readonly Feature[],
  lacks: readonly Ability[] = [],
): { features: Feature[]; lacks: Ability[] } {
  return {
    features: [...usableFeatures(features.filter((each) => !without.includes(each)))],
    lacks: abilities.filter((each) => lacks.includes(each) || without.includes(each)),
  };
}

/** Every feature and ability that programs do without. `probed` are those that the engine is the reason for. */
export function omissionsOf(
  { features: wanted = allFeatures, without = [] }: FeatureOptions,
  { features, lacks }: { readonly features: readonly Feature[]; readonly lacks: readonly Ability[] },
  probed: readonly Omission[] = [],
): Omission[] {
  const byOption = [...without, ...allFeatures.filter((each) => !wanted.includes(each))];
  const others = [...allFeatures.filter((each) => !features.includes(each)), ...lacks].map(
    (name): Omission =>
      probed.find((each) => each.name === name) ?? {
        name,
        reason: byOption.includes(name) ? 'option' : 'prerequisite',
      },
  );
  return [
    ...others,
    ...probed.filter(({ name }) => ![...allFeatures, ...abilities].some((each) => each === name)),
  ];
}

export const namesOf = (omissions: readonly Omission[]): string =>
  omissions.map(({ name }) => name).join(', ');

/** The options as they would be typed again. */
export const featureWords = ({ features, without, enable }: FeatureOptions): string[] => [
  ...enableWords(enable),
  ...(features ? ['--features', features.join(',') || 'none'] : []),
  ...(without ? ['--without', without.join(',') || 'none'] : []),
];
