/**
 * What the commands' definitions have in common. A parser that refuses its text ends the command with status 2.
 *
 * @module
 */
import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import { namedProposals } from '../../execution/proposal.js';
import { proposalNames } from '../../syntax/proposal-names.js';
import type { ProposalName } from '../../syntax/proposal-names.js';

/** Ends a command's help with these command lines. */
export function examples(command: Command, ...lines: readonly string[]): Command {
  const heading = lines.length === 1 ? 'Example' : 'Examples';
  return command.addHelpText('after', `\n${heading}:\n${lines.map((line) => `  ${line}`).join('\n')}`);
}

export const jsonOption = (): Option => new Option('--json', 'report as JSON on standard output');

export const enableOption = (): Option =>
  new Option(
    '--enable <names>',
    `proposals to enable, between commas: ${proposalNames.join(', ')}, or all`,
  ).argParser((text, earlier: readonly string[] = []) => namedProposals([...earlier, text]));

/** The option as it would be typed again. */
export const enableWords = (enable: readonly ProposalName[] = []): string[] =>
  enable.length === 0 ? [] : ['--enable', enable.length === proposalNames.length ? 'all' : enable.join(',')];

export const amendOption = (): Option =>
  new Option(
    '--amend <path>',
    'replace some of the rules with those in this .ts or .mjs file (an amendment), or with what this checkout of the standard changes',
  );

/** A parser of whole numbers in a range, written in decimal, with `_` between digits if wished. */
export function integer(min = 0, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^-?\d+(_\d+)*$/.test(text) ? Number(text.replaceAll('_', '')) : NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`);
  };
}

/** Parses a positive number of seconds, no more than a timer can wait. */
export function seconds(text: string): number {
  const value = /^(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : NaN;
  if (value > 0 && value <= 2_000_000) return value;
  throw new InvalidArgumentError('Expected a number of seconds, above 0 and at most 2000000.');
}

/** A parser for an option that may be given many times, which collects the values. */
export function repeated<T>(parse: (text: string) => T): (text: string, earlier?: readonly T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function matching(pattern: RegExp, expected: string): (text: string) => string {
  return (text) => {
    if (pattern.test(text)) return text;
    throw new InvalidArgumentError(`Expected ${expected}.`);
  };
}

export const sourceOption = (byDefault: string): Option =>
  new Option('--source <name>', `the folder of specification/ to read (default: ${byDefault})`).argParser(
    (text) =>
      matching(
        /^\w[\w.-]*$/,
        'a folder of specification/, such as wasm-latest',
      )(text.replace(/^specification\/|\/$/g, '')),
  );
