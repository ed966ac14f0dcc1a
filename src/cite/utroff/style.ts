import type { ReferenceStyle } from '../classic/dialect.js';

/** What the flags of Utroff's refer choose. */
export interface UtroffStyle extends ReferenceStyle {
  /** -d: the key letters of the fields whose name parts get strings around them. */
  readonly nameStrings?: string;
  /** -i: collect the references, and sort in the order of ISO 690, whatever `sort` says. */
  readonly iso690?: boolean;
  /** -f: the first number (1). */
  readonly firstNumber?: number;
  /** -S: marks such as (Turing, 1936). */
  readonly science?: boolean;
  /** -P: punctuation goes after the mark. */
  readonly movePunctuation?: boolean;
  /** --unicode: UTF-8 letters are letters, in capitals, labels and sorting. */
  readonly unicode?: boolean;
}
