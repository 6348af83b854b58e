/**
 * A file that the user opens, as a state of the page.
 *
 * @module
 */
import { decodeUtf8 } from '../../../text/strings.js';
import { toBase64 } from '../../io/base64.js';
import { stateWith } from '../link.js';
import type { PageState } from '../link.js';
import { backend } from './remote.js';
import { firstCall } from './run-panel.js';

/** A text is read again at every key, and a binary only once. */
const MOST_BYTES = { text: 2 ** 23, binary: 2 ** 25 };

const tooLarge = (kind: keyof typeof MOST_BYTES): string =>
  `the page takes a ${kind} of up to ${MOST_BYTES[kind] / 2 ** 20} MiB; the command takes larger ones`;

/** Nothing, for a binary. Windows saves text as UTF-16, with a mark that says so. */
function textIn(bytes: Uint8Array, name: string): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes.length === 0 && name.endsWith('.wasm')) return undefined;
  return bytes.subarray(0, 8).includes(0) ? undefined : decodeUtf8(bytes);
}

/** The format is told by the content. A string says why the file is not opened. */
export async function stateOfFile(
  file: File,
  { amendment, enable, unchecked, panel }: PageState,
): Promise<PageState | string> {
  if (file.size > MOST_BYTES.binary) return tooLarge('binary');
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = textIn(bytes, file.name);
  if (text !== undefined && file.size > MOST_BYTES.text) return tooLarge('text');
  const name = file.name.replace(/\.(wasm|wat|wast)$/, '');
  const draft = {
    name,
    text: text?.replace(/^\ufeff/, '') ?? '',
    binary: text === undefined ? toBase64(bytes) : undefined,
    breakpoints: [],
  };
  const state = { ...stateWith([draft]), amendment, enable, unchecked };
  const { exports, problems } = await backend().analyse(state);
  // An export of no name gives way to the first, once the module can be read.
  const call = exports ? firstCall(exports[0]) : { name: '', args: [] };
  return { ...state, call, panel: problems[0]?.isInBytes ? 'bytes' : panel };
}
