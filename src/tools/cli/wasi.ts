/**
 * `--dir` and `--env`, which say what a WASI program may see. WASI itself is loaded only for a module that imports it.
 *
 * @module
 */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import type { Linker } from '../../embedding/linker.js';
import { UsageError, withFile } from '../io/errors.js';
import { repeated } from './options.js';

export const wasiModule = 'wasi_snapshot_preview1';

export interface WasiOptions {
  readonly dir?: readonly string[];
  readonly env?: readonly string[];
  /** Standard output is then vdash's alone, and the program's goes to standard error. */
  readonly json?: boolean;
}

function variable(text: string): string {
  if (/^[^=]/.test(text)) return text;
  throw new InvalidArgumentError('Expected NAME or NAME=VALUE.');
}

export const addWasiOptions = (command: Command): Command =>
  command
    .option(
      '--dir <path[::name]>',
      'let a WASI program use the folder PATH, optionally as NAME; repeatable',
      repeated(String),
    )
    .option(
      '--env <name[=value]>',
      "set a WASI program's environment variable; without VALUE, copy it from this environment; repeatable",
      repeated(variable),
    );

/**
 * Node decodes its arguments and variables as UTF-8, with U+FFFD for what is none, so a file's name could become
 * another's. Linux still has the bytes, and this gives them back. Texts that decode alike are taken in their order.
 */
function originalBytes(list: 'cmdline' | 'environ'): (text: string) => Buffer {
  const path = `/proc/self/${list}`;
  let originals: Buffer[] | undefined;
  return (text) => {
    if (!text.includes('\ufffd') || !existsSync(path)) return Buffer.from(text);
    originals ??= readFileSync(path, 'latin1')
      .split('\0')
      .map((each) => Buffer.from(each.replace(/^--(dir|env)=/, ''), 'latin1'));
    const index = originals.findIndex((each) => each.toString() === text);
    return index < 0 ? Buffer.from(text) : originals.splice(index, 1)[0]!;
  };
}

function folderOf(option: Buffer): { path: Buffer; name: Buffer } {
  const text = option.toString('latin1');
  const [, given = text, named = given] = /^(.*)::(.+)$/s.exec(text) ?? [];
  const [path, name] = [Buffer.from(given, 'latin1'), Buffer.from(named, 'latin1')];
  if (!withFile('open the folder', String(path), () => statSync(path)).isDirectory())
    throw new UsageError(`cannot open the folder ${String(path)}: it is a file`);
  return { path, name };
}

export async function grantWasi(
  linker: Linker,
  args: readonly string[],
  { dir = [], env = [], json }: WasiOptions,
): Promise<void> {
  const { defineWasi } = await import('../wasi/host.js');
  const [argument, inherited] = [originalBytes('cmdline'), originalBytes('environ')];
  const settingOf = (text: string): Buffer[] => {
    if (text.includes('=')) return [argument(text)];
    return Object.hasOwn(process.env, text) ? [inherited(`${text}=${process.env[text]}`)] : [];
  };
  defineWasi(linker, wasiModule, {
    folders: dir.map(argument).map(folderOf),
    env: env.flatMap(settingOf),
    args: args.map(argument),
    streams: [0, json ? 2 : 1, 2],
  });
}
