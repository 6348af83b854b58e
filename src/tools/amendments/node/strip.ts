import { transform } from 'sucrase';

/** TypeScript as JavaScript. A syntax error's stack is its place, as V8 would write it. */
export function withoutTypes(url: string, text: string): string {
  try {
    return transform(text, { transforms: ['typescript'], disableESTransforms: true }).code;
  } catch (error) {
    const [, message, place] =
      /^(.*) \((\d+:\d+)\)$/s.exec(error instanceof Error ? error.message : '') ?? [];
    if (message === undefined) throw error;
    throw Object.assign(new SyntaxError(message), { stack: `    at ${url}:${place}` });
  }
}
