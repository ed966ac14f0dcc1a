/** Posting lists as the .ia and .ib files hold them. */
import type { PostingCollector } from '../collector.js';
import type { IndexBytes } from './format.js';
import { toIntOn } from './hash.js';
import type { IndexLayout } from './layout.js';

/** This is the collector's last use. */
export function encodePostings(
  collector: PostingCollector,
  layout: IndexLayout,
  wide: boolean,
): Pick<IndexBytes, 'entries' | 'postings'> {
  const slots = collector.counts.length;
  const lastUsed = collector.counts.findLastIndex((count) => count > 0);
  let end = 0;
  const pointers = Array.from(collector.counts, (count, slot) => {
    const first = slot > 0 && count > 0 ? end + 1 : end;
    end = first + count;
    return first * layout.postingBytes(wide) * layout.pointerScale;
  });
  const counts = Array.from(collector.counts, (count, slot) =>
    slot === lastUsed ? 0 : toIntOn(layout.machine, count),
  );
  const table = layout.entries(slots);
  const entries = Buffer.alloc(table.span);
  table.encode({ header: { slots, wide: wide ? 1 : 0 }, pointers, counts }, entries);
  const { terminator, lists } = collector.encode((cells) => layout.encodeCells(cells, wide));
  return { entries, postings: collector.counts[0] > 0 ? lists : [terminator, ...lists] };
}
