/** What .build/page.ts hands to the page's bundles. */

declare module 'vdash:texts' {
  /** The files of examples/, by their names without `.wat` or `.wast`. */
  export const exampleTexts: Readonly<Record<string, string>>;
  /** The first sentence of each file of spec/amendments, by its name. */
  export const amendmentSummaries: ReadonlyMap<string, string>;
}

declare module 'vdash:amendments' {
  /** What the files of spec/amendments export, by their names. */
  export const amendments: ConstructorParameters<typeof import('../backend/backend.js').Backend>[0];
}
