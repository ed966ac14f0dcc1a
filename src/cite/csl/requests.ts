/**
 * The requests that print finished references. Each goes to the macro package as a reference of a kind of its own,
 * with one field, so that the package still gives the heading, the paragraphs and the footnotes.
 */
import type { ByteString } from '../../base/bytes.js';

export interface ListEntry {
  /** What stands in the margin, such as [1]. */
  readonly label: ByteString;
  readonly text: ByteString;
  /** Requests that follow it. */
  readonly after: ByteString;
}

/** Kind 9 is printed as it is. mom has no place for a label but the text. */
const KIND = String.raw`.ds ref*spec!9 csl
.de ref*add-csl
.  ds ref*string \\*[[csl]
.  if !d ref*biblio-item-start .if \\w'\\*([L' .ds ref*string \\*([L\0\\*[[csl]
.  nr ref*suppress-period 1
..
`;

/**
 * ms, me and mm share a macro that puts a full stop after a label, and does not always hang a paragraph without one.
 * It is replaced for the length of the list.
 */
const BEFORE_LIST = String.raw`.if d ref*biblio-item-start \{\
.  rn ref*end-print csl*end-print
.  de ref*end-print
.    ie \\w'\\*([L' .ref*biblio-item-start "\\*([L"
.    el \{\
.      ref*biblio-item-start-nolabel
.      ti 0
.    \}
.    nop \\*[ref*string]
.    ref*biblio-item-end
..
.\}
.]<
`;

const AFTER_LIST = `.]>
.if d csl*end-print .rn csl*end-print ref*end-print
`;

/** The macros put the text at the start of a line, where the \& keeps it from being a request. */
function reference(text: ByteString, label = ''): ByteString {
  return `.]-\n.ds [L \\&${label}\n.ds [csl \\&${text}\n.][ 9 csl\n`;
}

export function referenceList(entries: readonly ListEntry[]): ByteString {
  if (entries.length === 0) return '';
  const references = entries.map(({ label, text, after }) => reference(text, label) + after);
  return KIND + BEFORE_LIST + references.join('') + AFTER_LIST;
}

/** A footnote and its mark, to go at the end of a line of text. mom makes the mark herself, and leaves no space after it. */
export function footnote(number: number, text: ByteString): ByteString {
  return String.raw`\c
${number === 1 ? KIND : ''}.ie d FOOTNOTE_REFS .FOOTNOTE
.el \&\*([.${number}\*(.]
.ds [F ${number}
${reference(text)}.if d FOOTNOTE_REFS .FOOTNOTE OFF
.if d FOOTNOTE_REFS \&`;
}
