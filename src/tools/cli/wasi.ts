/**
 * `--dir` and `--env`, which say what a WASI program may see. WASI itself is loaded only for a module that imports it.
 *
 * @module
 */
import { realpathSync, statSync } from 'node:fs';
import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import type { Linker } from '../../embedding/linker.js';
import { UsageError, withFile } from './errors.js';
import { repeated } from './options.js';

export const wasiModule = 'wasi_snapshot_preview1';

export interface WasiOptions {
  readonly dir?: readonly string[];
  readonly env?: readonly string[];
}

function variable(text: string): string {
  if (/^[^=]/.test(text)) return text;
  throw new InvalidArgumentError('Expected NAME or NAME=VALUE.');
}

export const addWasiOptions = (command: Command): Command =>
  command
    .option(
      '--dir <path[::name]>',
      'give a WASI program this folder, under that name; repeatable',
      repeated(String),
    )
    .option(
      '--env <name[=value]>',
      "give it this variable, by default with vdash's own value; repeatable",
      repeated(variable),
    );

function folderOf(text: string): { path: string; name: string } {
  const [, given = text, name = given] = /^(.*)::(.+)$/s.exec(text) ?? [];
  const path = withFile('open the folder', given, () => realpathSync(given));
  if (!statSync(path).isDirectory()) throw new UsageError(`cannot open the folder ${given}: it is a file`);
  return { path, name };
}

function settingOf(text: string): string[] {
  if (text.includes('=')) return [text];
  return Object.hasOwn(process.env, text) ? [`${text}=${process.env[text]}`] : [];
}

export async function grantWasi(
  linker: Linker,
  args: readonly string[],
  { dir = [], env = [] }: WasiOptions,
): Promise<void> {
  const { defineWasi } = await import('../wasi/host.js');
  defineWasi(linker, wasiModule, { args, env: env.flatMap(settingOf), folders: dir.map(folderOf) });
}
