/** Builds the tags, lists and table of an index from a scanner's items. */
import { withRoom } from '../../base/growable.js';
import { PostingCollector } from '../collector.js';
import type { Items } from '../keys/items.js';
import { TERMINATOR, type Lists } from '../list-file.js';

/** A tag is three numbers: a file, and the start and length of a record in it. */
export const TAG_WORDS = 3;
/** Ends a list, and stands in the table for a slot without one. */
export const NONE = TERMINATOR;

export interface Inverted {
  readonly tags: Int32Array;
  /** For each slot, the numbers of its tags. */
  readonly lists: Lists;
  readonly listWords: number;
  /** Where each slot's list starts. */
  readonly table: Int32Array;
}

export class Inverter {
  private tags: Int32Array;
  private numbers = new Int32Array(0);
  private readonly postings: PostingCollector;

  constructor(slots: number, expectedBytes: number) {
    this.postings = new PostingCollector(slots, expectedBytes);
    this.tags = new Int32Array(TAG_WORDS * (expectedBytes >> 6));
  }

  /** The items hold slots in place of keys. */
  add(file: number, items: Items): void {
    const { count, starts, lengths } = items;
    const first = this.postings.itemCount;
    const tags = (this.tags = withRoom(this.tags, TAG_WORDS * (first + count)));
    const numbers = (this.numbers = withRoom(this.numbers, count));
    for (let item = 0, at = TAG_WORDS * first; item < count; item++) {
      tags[at++] = file;
      tags[at++] = starts[item];
      tags[at++] = lengths[item];
      numbers[item] = first + item;
    }
    this.postings.addAll(numbers, items);
  }

  finish(): Inverted {
    const { itemCount } = this.postings;
    const lists = this.postings.lists();
    let listWords = 0;
    const table = lists.counts.map((count) => (count === 0 ? NONE : (listWords += count + 1) - count - 1));
    return { tags: this.tags.subarray(0, TAG_WORDS * itemCount), lists, listWords, table };
  }
}
