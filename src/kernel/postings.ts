/** Posts a batch, as PostingCollector.add does for an item. */
import { KEY_ENDS, KEYS, POSTINGS } from './batch';
import { Slot } from './contract';

/** Takes items from `item` on, and returns `count` or the first that needs a new block. Posting it again does no harm. */
export function post(cells: usize, item: i32, count: i32): i32 {
  let at = item > 0 ? load<i32>(KEY_ENDS + 4 * (item - 1)) : 0;
  for (; item < count; item++) {
    const posting = load<i32>(POSTINGS + 4 * item);
    for (const end = load<i32>(KEY_ENDS + 4 * item); at < end; at++) {
      const slot = cells + 4 * Slot.Size * load<i32>(KEYS + 4 * at);
      if (load<i32>(slot + 4 * Slot.Last) == posting + 1) continue;
      const tail = load<i32>(slot + 4 * Slot.Tail);
      if (tail == load<i32>(slot + 4 * Slot.Limit)) return item;
      store<i32>(cells + 4 * tail, posting);
      store<i32>(slot + 4 * Slot.Last, posting + 1);
      store<i32>(slot + 4 * Slot.Tail, tail + 1);
      store<i32>(slot + 4 * Slot.Count, load<i32>(slot + 4 * Slot.Count) + 1);
    }
  }
  return count;
}
