import { scratch } from '../support/cli.js';

/** A folder with the layout of the standard's repository. Its rules are made up, and one has a name that the standard has. */
export const madeUpCheckout = (): string =>
  scratch({
    'specification/wasm-3.0/1-rules.spectec':
      'rule Step_pure/nop:\n  NOP ~> NOP NOP ;; <b>twice</b>\n\nrule Step_pure/yawn:\n  YAWN ~> eps\n',
  });
