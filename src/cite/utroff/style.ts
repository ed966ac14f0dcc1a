/** What the flags of Utroff's refer choose. */
import type { LabelStyle } from '../v7/labels.js';

export interface UtroffStyle {
  /** -a: how many authors, and how many editors, to give surname first. */
  readonly reverse?: number;
  /** -c: the key letters of the fields to set in small capitals. */
  readonly capitals?: string;
  /** -d: the key letters of the fields whose name parts get strings around them. */
  readonly nameStrings?: string;
  /** -e: keep the references for $LIST$. */
  readonly collect?: boolean;
  /** -s: collect them, and sort by these fields, such as `AD` or `A+T`. */
  readonly sort?: string;
  /** -i: collect them, and sort in the order of ISO 690, whatever `sort` says. */
  readonly iso690?: boolean;
  /** -f: the first number (1). */
  readonly firstNumber?: number;
  /** -l, -k: labels in place of numbers. */
  readonly labels?: LabelStyle;
  /** -S: marks such as (Turing, 1936). */
  readonly science?: boolean;
  /** -P: punctuation goes after the mark. */
  readonly movePunctuation?: boolean;
  /** -b: no marks, and no [F string. -b1, `marks`: no marks. */
  readonly bare?: 'marks' | 'all';
  /** --unicode: UTF-8 letters are letters, in capitals, labels and sorting. */
  readonly unicode?: boolean;
}

export function isSorted({ sort, iso690 }: UtroffStyle): boolean {
  return sort !== undefined || iso690 === true;
}

export function isLabelled({ labels, science }: UtroffStyle): boolean {
  return labels !== undefined || science === true;
}
