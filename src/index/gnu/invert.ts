/** Builds the tags, lists and table of an index from a scanner's items. */
import { withRoom } from '../../base/growable.js';
import { PostingCollector, TERMINATOR } from '../collector.js';
import type { Items } from '../keys/items.js';

/** A tag is three numbers: a file, and the start and length of a record in it. */
export const TAG_WORDS = 3;
/** Ends a list, and stands in the table for a slot without one. */
export const NONE = TERMINATOR;

export interface Inverted {
  readonly tags: Int32Array;
  /** For each used slot in turn, the numbers of its tags in rising order, then NONE. */
  readonly lists: readonly Uint8Array[];
  readonly listWords: number;
  /** Where each slot's list starts. */
  readonly table: Int32Array;
}

export function bytesOfWords({ buffer, byteOffset, byteLength }: Int32Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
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
    let listWords = 0;
    const table = this.postings.counts().map((count) => (count === 0 ? NONE : (listWords += count + 1) - count - 1));
    const lists = this.postings.encode(bytesOfWords);
    return { tags: this.tags.subarray(0, TAG_WORDS * itemCount), lists, listWords, table };
  }
}
