/** Posting lists as the .ia and .ib files hold them. */
import type { Sink } from '../../system/streamed.js';
import { streamLists, TERMINATOR, type Lists } from '../list-file.js';
import type { IndexBytes } from './format.js';
import { toIntOn } from './hash.js';
import type { IndexLayout } from './layout.js';

export function encodePostings(
  lists: Lists,
  layout: IndexLayout,
  wide: boolean,
): Pick<IndexBytes, 'entries' | 'writePostings'> {
  const lengths = lists.counts;
  const slots = lengths.length;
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
  const writePostings = (sink: Sink): void => {
    const take = (cells: Int32Array): void => sink(layout.encodeCells(cells, wide));
    if (lengths[0] === 0) take(Int32Array.of(TERMINATOR));
    streamLists(lists, take);
  };
  return { entries, writePostings };
}
