/** Posts a batch, as PostingCollector.add does for an item. */
import { KEY_ENDS, KEYS, POSTINGS } from './batch';
import { LONG_STEP, Slot } from './contract';

/** Takes items from `item` on, and returns `count` or the first that needs a new block or a long step. Posting it again does no harm. */
export function post(slots: usize, cells: usize, item: i32, count: i32): i32 {
  let at = item > 0 ? load<i32>(KEY_ENDS + 4 * (item - 1)) : 0;
  for (; item < count; item++) {
    const posting = load<i32>(POSTINGS + 4 * item);
    for (const end = load<i32>(KEY_ENDS + 4 * item); at < end; at++) {
      const slot = slots + 4 * Slot.Size * load<i32>(KEYS + 4 * at);
      const step = posting + 1 - load<i32>(slot + 4 * Slot.Last);
      if (step == 0) continue;
      const tail = load<i32>(slot + 4 * Slot.Tail);
      if (tail == load<i32>(slot + 4 * Slot.Limit) || step >= LONG_STEP) return item;
      store<u16>(cells + 2 * tail, step);
      store<i32>(slot + 4 * Slot.Last, posting + 1);
      store<i32>(slot + 4 * Slot.Tail, tail + 1);
      store<i32>(slot + 4 * Slot.Count, load<i32>(slot + 4 * Slot.Count) + 1);
    }
  }
  return count;
}
