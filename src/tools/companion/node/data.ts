/** A script that hands `value` to the page, as the file `NAME.js` of its folder. page/remote.ts loads it. */
export const dataScript = (name: string, value: unknown): string =>
  `(globalThis.vdashData ??= {})[${JSON.stringify(name)}] = JSON.parse(${JSON.stringify(JSON.stringify(value))});\n`;
