/** The counting sort that turns each item's slots into each slot's list, for either layout. */
import { withRoom } from '../base/growable.js';

/** Gathers the slots under which each item is posted. Items must come in ascending order. */
export class PostingCollector {
  /** Keys posted, counting repeats within an item. */
  occurrences = 0;
  itemCount = 0;
  private slotCount = 0;
  private slotsInOrder: Uint16Array | Int32Array;
  /** Each item's posting, and where its slots end in `slotsInOrder`. */
  private items: Int32Array;
  private itemEnds: Int32Array;
  /** The length of each slot's list. */
  readonly counts: Int32Array;
  /** For each slot, the number of the last item posted there, from 1. */
  private readonly lastItem: Int32Array;

  /** Room that is never touched costs nothing, and growing would: so guess high. */
  constructor(slots: number, expectedBytes = 0) {
    this.slotsInOrder = new (slots > 1 << 16 ? Int32Array : Uint16Array)(expectedBytes >> 2);
    this.items = new Int32Array(expectedBytes >> 6);
    this.itemEnds = new Int32Array(expectedBytes >> 6);
    this.counts = new Int32Array(slots);
    this.lastItem = new Int32Array(slots);
  }

  /** Posts an item, which lists will know as `posting`, under the slots from `start` up to `end`. */
  add(posting: number, slots: Int32Array, start: number, end: number): void {
    if (this.itemCount === this.items.length) {
      this.items = withRoom(this.items, this.itemCount + 1);
      this.itemEnds = withRoom(this.itemEnds, this.itemCount + 1);
    }
    if (this.slotCount + end - start > this.slotsInOrder.length)
      this.slotsInOrder = withRoom(this.slotsInOrder, this.slotCount + end - start);
    const { slotsInOrder, counts, lastItem } = this;
    const item = ++this.itemCount;
    let { slotCount } = this;
    for (let at = start; at < end; at++) {
      const slot = slots[at];
      if (lastItem[slot] === item) continue;
      lastItem[slot] = item;
      counts[slot]++;
      slotsInOrder[slotCount++] = slot;
    }
    this.items[item - 1] = posting;
    this.itemEnds[item - 1] = this.slotCount = slotCount;
    this.occurrences += end - start;
  }

  /** Puts each slot's list in `cells`, from its place in `firsts` on. */
  sortInto(cells: Int32Array, firsts: Int32Array): void {
    const { slotsInOrder, items, itemEnds } = this;
    const next = firsts.slice();
    for (let item = 0, at = 0; item < this.itemCount; item++) {
      const posting = items[item];
      for (const end = itemEnds[item]; at < end; at++) cells[next[slotsInOrder[at]]++] = posting;
    }
  }
}
