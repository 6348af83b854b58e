/** Ends the URL of an amendment and of the files that it imports, so that the hooks touch nothing else. */
export const MARK = '?amendment';
