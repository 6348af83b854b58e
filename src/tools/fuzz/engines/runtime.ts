/**
 * An engine behind the JavaScript API, in a runtime or a shell that runs the driver.
 *
 * @module
 */
import { fileURLToPath } from 'node:url';
import { emptyModule } from '../../../syntax/modules.js';
import { hostModule, hostName } from '../../generator/program.js';
import type { Argument, HostFunction } from '../../generator/program.js';
import { valueOf } from '../../generator/run.js';
import { maySee, seen } from '../javascript.js';
import type { Step } from '../trial.js';
import { Breakdown, objectOn } from './conversation.js';
import type { Conversation } from './conversation.js';
import type { Job, Marker, Report, Task } from './jobs.js';
import { ResidentEngine } from './resident.js';
import type { Judge, Sight } from './results.js';
import { bytesOf } from './target.js';

const marker: Marker = 'vdash-driver ';

// Only the driver writes the marker.
const reportOn = (line: string): Report | undefined =>
  line.startsWith(marker) ? (objectOn(line.slice(marker.length)) as Report | undefined) : undefined;

const spelled = (argument: Argument): string => seen(valueOf(argument));

/** A JavaScript function fits an import of any type. One that a module has imported and exported has that type only. */
function hostOf(hosts: readonly HostFunction[]): Job['host'] {
  const { types, exports } = hostModule(hosts);
  const imports = hosts.map((_, type) => ({
    module: hostName,
    name: String(type),
    type: { kind: 'func', type } as const,
  }));
  return {
    module: hostName,
    wasm: bytesOf({ ...emptyModule(), types, imports, exports }).toString('hex'),
    returns: hosts.map(({ returns }) => returns.map((r) => (r.type === 'param' ? r.index : spelled(r)))),
  };
}

function taskOf(step: Step): Task {
  if (step.kind === 'module')
    return {
      op: 'module',
      module: step.name,
      wasm: bytesOf(step.module).toString('hex'),
      expect: step.expected.kind,
    };
  if (step.kind === 'call') {
    const { module, name, args } = step.call;
    return {
      op: 'call',
      module,
      name,
      args: args.map(spelled),
      results: step.type.results.length,
      expect: step.expected.kind,
    };
  }
  const { module, name } = step;
  if (step.kind !== 'table') return { op: step.kind, module, name };
  return { op: 'table', module, name, wide: step.inst.type.addr === 'i64', size: step.elements.length };
}

const fromJavaScript: Sight<string> = { allows: maySee, show: String };

export class RuntimeEngine extends ResidentEngine {
  readonly javascript = true;

  /** `runtime` runs a JavaScript file. `api` is the URL of a module that exports the `WebAssembly` to use. */
  constructor(name: string, runtime: readonly string[], api: string | undefined, timeout: number) {
    const driver = fileURLToPath(new URL('./driver.worker.js', import.meta.url));
    super(name, [...runtime, driver, ...(api === undefined ? [] : [api])], timeout);
  }

  protected async greet(conversation: Conversation): Promise<string | undefined> {
    const report = await conversation.receive(reportOn);
    return 'unusable' in report ? report.unusable : undefined;
  }

  protected async perform(conversation: Conversation, judge: Judge, eager: boolean): Promise<void> {
    const { hosts, steps } = judge.trial;
    const job: Job = { ...(hosts.length > 0 && { host: hostOf(hosts) }), tasks: steps.map(taskOf), eager };
    conversation.send(job);
    for (;;) {
      const report = await conversation.receive(reportOn);
      if ('unusable' in report) throw new Breakdown('crash', report.unusable);
      if (!('results' in report)) continue;
      for (const { stretches, ...result } of report.results)
        judge.hear(
          { ...result, stretches: stretches?.map(([at, hex]) => [at, Buffer.from(hex, 'hex')]) },
          fromJavaScript,
        );
      if (report.done) return;
    }
  }
}
