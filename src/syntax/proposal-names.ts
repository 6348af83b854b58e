/**
 * The proposals that vdash knows by name, so that a refusal can say which one a module needs.
 *
 * @module
 */

/** Those that can be enabled, in the order in which they are applied to a book. */
// prettier-ignore
export const proposalNames = [
  'legacy-exceptions', 'wide-arithmetic', 'custom-page-sizes', 'threads', 'compact-imports',
] as const;

export type ProposalName = (typeof proposalNames)[number];

/** Which proposals to enable: a list of names, or all of them. */
export type Enable = 'all' | ProposalName | readonly (ProposalName | 'all')[];

const titles = {
  'legacy-exceptions': 'legacy exception handling',
  'wide-arithmetic': 'wide arithmetic',
  'custom-page-sizes': 'custom page sizes',
  threads: 'threads',
  'compact-imports': 'compact imports',
  'shared-everything-threads': 'shared-everything threads',
  'stack-switching': 'stack switching',
  'custom-descriptors': 'custom descriptors',
  'memory-control': 'memory control',
  'half-precision': 'half precision',
  'component-model': 'component model',
  stringref: 'reference-typed strings',
} as const satisfies Record<ProposalName, string> & Record<string, string>;

export type KnownProposal = keyof typeof titles;

/** Such as `the threads proposal`. */
export const showProposal = (name: KnownProposal): string => `the ${titles[name]} proposal`;

/** The end of a refusal: how to enable the proposal, if vdash has it. */
export const howToEnable = (name: KnownProposal): string =>
  proposalNames.some((each) => each === name) ? `; enable it with --enable ${name}` : '';
