/** The tags that the lists of several slots share, found with as little reading as will do. */
import { intersect } from '../../../index/lists.js';
import type { IndexFile } from '../../../index/gnu/file.js';

/** Fetching and checking one record costs about as much as reading and merging this many postings. */
const POSTINGS_PER_RECORD = 1000;

export class Sieve {
  /** A bit for each tag. All are clear between searches. */
  private bits?: Int32Array;

  constructor(private readonly index: IndexFile) {}

  /** Long lists are left out once few tags remain, so the records must be checked. */
  tagsIn(slots: readonly number[]): Int32Array {
    const { index } = this;
    const rarestFirst = slots.toSorted((a, b) => index.listLength(a) - index.listLength(b));
    let tags = index.list(rarestFirst[0]);
    for (let i = 1; i < rarestFirst.length; i++) {
      if (index.listLength(rarestFirst[i]) > POSTINGS_PER_RECORD * tags.length) break;
      const list = index.list(rarestFirst[i]);
      tags =
        tags.length > 100 && tags.length > list.length >> 3 ? this.sift(tags, list) : intersect([tags, list]);
    }
    return tags;
  }

  /** A table of 997 slots has long lists of like length, where galloping guesses wrong at every step. */
  private sift(few: Int32Array, many: Int32Array): Int32Array {
    const bits = (this.bits ??= new Int32Array((this.index.tagCount >> 5) + 1));
    mark(bits, few);
    const both = marked(bits, many);
    bits.fill(0);
    return both;
  }
}

function mark(bits: Int32Array, tags: Int32Array): void {
  for (let i = 0; i < tags.length; i++) bits[tags[i] >> 5] |= 1 << tags[i];
}

function marked(bits: Int32Array, tags: Int32Array): Int32Array {
  const found: number[] = [];
  for (let i = 0; i < tags.length; i++) if (bits[tags[i] >> 5] & (1 << tags[i])) found.push(tags[i]);
  return new Int32Array(found);
}
