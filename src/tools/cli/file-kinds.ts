/**
 * What a file is, told by its first bytes, when it is not what its name promised.
 *
 * @module
 */

/** A pattern for the first bytes read as Latin-1, what such a file is, and what to do about it. */
type Kind = readonly [pattern: RegExp, what: string, advice: string];

const unpack = 'unpack it first';
const download = 'a download may have saved a page or an error message in place of the file';
const compile = 'compile the program for a WebAssembly target';

/* eslint-disable no-control-regex -- signatures are bytes */
const kinds: readonly Kind[] = [
  [/^\x1f\x8b/, 'a gzip file', `${unpack}, with gunzip`],
  [/^\x28\xb5\x2f\xfd/, 'a Zstandard file', unpack],
  [/^\xfd7zXZ\0/, 'an xz file', unpack],
  [/^BZh\d1AY/, 'a bzip2 file', unpack],
  [/^PK\x03\x04/, 'a zip archive', unpack],
  [/^!<arch>\n/, 'an ar archive', unpack],
  [/^(\x7fELF|MZ.\0|\xcf\xfa\xed\xfe)/s, 'a native program', compile],
  [/^BC\xc0\xde/, 'LLVM bitcode', compile],
  [
    /^version https:\/\/(git-lfs|hawser)\.github\.com\/spec/,
    'a Git LFS pointer',
    'fetch its content with `git lfs pull`',
  ],
  [/^\s*<(!doctype html|!--|html|head|body|title|meta|script|h1)/i, 'an HTML page', download],
  [/^\s*<[?!a-z]/i, 'an XML or HTML document', download],
  [/^\s*(\{\s*["}]|\[\s*[{"])/, 'a JSON document', download],
  [/^(data:[\w/-]+;base64,)?AGFzbQ/, 'a binary module in Base64', 'decode it first, with `base64 -d`'],
];
/* eslint-enable no-control-regex */

/** No pattern matches the beginning of a module or a script. */
export function foreignKind(head: string): { what: string; advice: string } | undefined {
  const kind = kinds.find(([pattern]) => pattern.test(head));
  return kind && { what: kind[1], advice: kind[2] };
}
