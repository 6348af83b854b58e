/**
 * Runs a whole audit.
 *
 * @module
 */
import { proposalNames } from '../../../syntax/proposal-names.js';
import { readStandard } from '../../bridge/standard.js';
import type { Effort } from '../../campaign/effort.js';
import { runCampaign } from '../../campaign/node/run.js';
import type { Stop } from '../../campaign/task.js';
import type { Ledger } from '../../spec/ledger.js';
import type { Item } from '../../spec/spectec.js';
import { scopeOf } from '../proposals.js';
import { Findings, changedItems } from '../report.js';
import type { Named, Report } from '../report.js';
import { aimedAt, auditorOf, piecesOf, programOf, taskOf } from './task.js';
import type { Setup } from './task.js';

export interface Audit extends Report {
  readonly scripts: number;
  readonly programs: number;
  readonly seconds: number;
  readonly stopped?: Stop;
}

const notCompared: readonly Named[] = [
  {
    name: 'syntax',
    why: 'the definitions of syntax are type-checked, and held against vdash only through the rules that use them',
  },
  {
    name: 'builtins',
    why: "the text has no clauses for them, so their results are vdash's own on both sides",
  },
  {
    name: 'repeated and large steps',
    why: 'in programs, only the first visits to an instruction are compared, and no very large step or instantiation',
  },
  { name: 'prose', why: 'only the SpecTec source is read' },
];

/** `effort` counts generated programs. Its time bounds the whole audit. */
export async function runAudit(
  given: Omit<Setup, 'changed'>,
  ledger: Ledger,
  effort: Effort,
): Promise<{ audit: Audit; items: readonly Item[] }> {
  const standard = readStandard(given.files, given);
  const scope = scopeOf(given.enable ?? [], standard.items, changedItems(standard, ledger), ledger);
  const { enable, changed, base } = scope;
  const setup = { ...given, ...aimedAt(changed), enable, onlyProposals: base !== undefined };
  const auditor = await auditorOf(setup, standard);
  const fixedPieces = piecesOf(setup);
  const [findings, before] = [new Findings(base), fixedPieces + setup.scripts.length];
  const {
    programs: pieces,
    seconds,
    stopped,
  } = await runCampaign({
    effort: { ...effort, runs: before + effort.runs },
    setup,
    makeTask: () => taskOf(auditor, setup),
    worker: new URL('./audit.worker.js', import.meta.url),
    brief: true,
    onResult: (outcome, index, seed) =>
      findings.add(outcome, index < before ? undefined : () => programOf(seed, auditor).program),
    unit: 'parts',
    status: () => `${findings.size} findings`,
  });
  const scripts = Math.min(Math.max(pieces - fixedPieces, 0), setup.scripts.length);
  const why = stopped?.message ?? 'the time ran out';
  const disabled = proposalNames.filter((name) => !given.enable?.includes(name));
  const leftOut = [
    ...scope.leftOut,
    ...disabled.map((name) => ({
      name,
      why: 'the proposal is not enabled, so neither its rules nor their doc comments were read',
    })),
    ...(pieces < fixedPieces
      ? [{ name: 'boundary cases', why: `${why} after ${Math.floor((100 * pieces) / fixedPieces)}% of them` }]
      : []),
    ...(scripts < setup.scripts.length
      ? [{ name: 'suite', why: `${why} after ${scripts} of ${setup.scripts.length} scripts` }]
      : []),
    ...(setup.scripts.length === 0 ? [{ name: 'suite', why: 'no scripts were given' }] : []),
  ];
  const report = findings.report(standard, changed, stopped ? undefined : () => auditor, [
    ...leftOut,
    ...notCompared,
  ]);
  return {
    audit: { ...report, scripts, programs: Math.max(pieces - before, 0), seconds, stopped },
    items: standard.items,
  };
}
