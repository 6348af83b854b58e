/** After this many milliseconds a test counts as hung. That is far beyond what a busy machine takes, so no test sets its own. */
export const hung = 20 * 60_000;

/** How long to wait for a thing that takes a moment, such as a page that changes or a process that ends. */
export const patience = 40_000;

/** A run of a few seconds otherwise spends up to half of them in V8's optimiser, on code that will not run for long. */
export const briefRunFlags = ['--no-turbo-inlining', '--single-threaded-gc'];

/** The commands that gain by those flags. With any flag of V8, Node starts more slowly. */
export const searches = ['fuzz', 'generate', 'review', 'soundness'];
