/** Records: runs of lines with blank lines between them. */
import { looksBlank } from './decode.js';
import { transcode, type Encoding } from './encoding.js';
import { afterBlankLine, afterLine, sourceOf, type Source } from './source.js';

/** A place in a user's file, in its own bytes. */
export interface Span {
  readonly start: number;
  readonly length: number;
}

/** Each record with the blank line that ends it, as a V7 tag would cover it. */
export function* recordsOf({ units, unitBytes }: Source): Generator<Span> {
  let start = 0;
  for (let at = 0; at < units.length;) {
    const next = afterBlankLine(units, at);
    if (next < 0) {
      at = afterLine(units, at);
      continue;
    }
    if (at > start) yield { start: start * unitBytes, length: (next - start) * unitBytes };
    start = at = next;
  }
  if (start < units.length) yield { start: start * unitBytes, length: (units.length - start) * unitBytes };
}

/** More than any line end and blank line that a tag can leave out. */
const MARGIN_BYTES = 64;

/**
 * The record that a tag points at, and its bytes; undefined if no record starts and ends there.
 * The tag may leave out a byte-order mark before it and the blank line after it.
 */
export function recordAt(
  read: (span: Span) => Buffer,
  encoding: Encoding,
  { start, length }: Span,
): (Span & { readonly bytes: Buffer }) | undefined {
  const from = Math.max(start - MARGIN_BYTES, 0);
  const around = sourceOf('', read({ start: from, length: start - from + length + MARGIN_BYTES }), encoding);
  const [first, end] = [start - from, start - from + length];
  const isBlank = (a: number, b: number): boolean =>
    a === b || (a < b && looksBlank(transcode(around.bytes.subarray(a, b), encoding)));
  for (const record of recordsOf(around)) {
    const last = record.start + record.length;
    if (last <= first) continue;
    if (!isBlank(record.start, first) || !isBlank(end, last)) return undefined;
    return {
      start: from + record.start,
      length: record.length,
      bytes: around.bytes.subarray(record.start, last),
    };
  }
  return undefined;
}
