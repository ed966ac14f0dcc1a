/** Posting lists as the .ia and .ib files hold them. */
import { TERMINATOR, type PostingCollector } from '../collector.js';
import type { IndexBytes } from './format.js';
import { toIntOn } from './hash.js';
import type { IndexLayout } from './layout.js';

/** This is the collector's last use. */
export function encodePostings(
  collector: PostingCollector,
  layout: IndexLayout,
  wide: boolean,
): Pick<IndexBytes, 'entries' | 'postings'> {
  const { slots } = collector;
  const lengths = collector.counts();
  const lastUsed = lengths.findLastIndex((count) => count > 0);
  let end = 0;
  const pointers = Array.from(lengths, (count, slot) => {
    const first = slot > 0 && count > 0 ? end + 1 : end;
    end = first + count;
    return first * layout.postingBytes(wide) * layout.pointerScale;
  });
  const counts = Array.from(lengths, (count, slot) =>
    slot === lastUsed ? 0 : toIntOn(layout.machine, count),
  );
  const table = layout.entries(slots);
  const entries = Buffer.alloc(table.span);
  table.encode({ header: { slots, wide: wide ? 1 : 0 }, pointers, counts }, entries);
  const encode = (cells: Int32Array): Uint8Array => layout.encodeCells(cells, wide);
  const emptyFirstList = lengths[0] === 0 ? [encode(Int32Array.of(TERMINATOR))] : [];
  return { entries, postings: emptyFirstList.concat(collector.encode(encode)) };
}
