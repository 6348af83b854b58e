/**
 * `--check`: a file still fails if the user's command ends on it as it did on the original.
 *
 * @module
 */
import { wordsOf } from '../../fuzz/engines/child.js';
import { FileCommand, showHow } from '../../fuzz/engines/file-command.js';
import type { Run } from '../../fuzz/engines/file-command.js';
import { InputError, UsageError } from '../../io/errors.js';

export interface CheckOptions {
  /** Text that the output must hold too. */
  readonly match?: string | undefined;
  /** In milliseconds. */
  readonly timeout?: number | undefined;
}

/** Without a timeout of the user's, the original has this long, and a candidate a few times what the original took. */
const [firstTimeout, leastTimeout, slack] = [60_000, 2000, 5];

const lastLines = ({ output }: Run): string[] =>
  output === ''
    ? []
    : output
        .split('\n')
        .slice(-5)
        .map((line) => `it printed: ${line.slice(0, 300)}`);

export class Check {
  readonly #command: FileCommand;
  readonly #options: CheckOptions;
  #how: Run['how'] = 0;
  #timeout: number;

  /** The command is given files called `name`. */
  constructor(command: string, name: string, options: CheckOptions) {
    const words = wordsOf(command);
    if (words.length === 0) throw new UsageError('--check needs a command');
    this.#command = new FileCommand(words, name);
    this.#options = options;
    this.#timeout = options.timeout ?? firstTimeout;
  }

  /** What a candidate has to keep. */
  get failure(): string {
    const { match } = this.#options;
    return (
      showHow(this.#how, this.#timeout) +
      (match === undefined ? '' : `, with ${JSON.stringify(match)} in the output`)
    );
  }

  #isFailure({ how, output }: Run): boolean {
    return how === this.#how && output.includes(this.#options.match ?? '');
  }

  /** Finds out how the command ends on the original, and makes sure that this says something about it. */
  async learn(original: string | Uint8Array, empty: string | Uint8Array): Promise<void> {
    const { match, timeout } = this.#options;
    const started = Date.now();
    const first = await this.#command.run(original, this.#timeout);
    this.#how = first.how;
    if (timeout === undefined && first.how === 'timeout')
      throw new InputError(`the check gives ${this.failure}`, [
        'give --timeout: a longer one to wait, or a short one to reduce a hang',
      ]);
    this.#timeout = timeout ?? Math.max(leastTimeout, slack * (Date.now() - started));
    if (!this.#isFailure(first))
      throw new InputError(
        `the input does not fail: the check does not print ${JSON.stringify(match)}`,
        lastLines(first),
      );
    if (await this.stillFails(empty))
      throw new InputError(
        `the input does not fail: the check gives ${this.failure} on an empty module too`,
        [
          ...lastLines(first),
          'the check must end in one way on a file that shows the failure, and in another on one that does not',
          'if only its output tells them apart, add --match TEXT',
        ],
      );
  }

  async stillFails(content: string | Uint8Array): Promise<boolean> {
    return this.#isFailure(await this.#command.run(content, this.#timeout));
  }

  close(): void {
    this.#command.close();
  }
}
