import { AmendmentError } from '../../execution/errors.js';

/** Work under an amendment was broken off, because it took too long. */
export class Unanswered extends AmendmentError {}
