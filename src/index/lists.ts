/** From a posting list for each key to the items that are on enough of them. Lists ascend. */
import { gallop } from '../base/gallop.js';
import { withRoom } from '../base/growable.js';

export interface Candidate {
  readonly posting: number;
  /** The coordination level: how many of the lists it is on. */
  readonly level: number;
}

export function holds(list: Int32Array, posting: number): boolean {
  return list[gallop(list, 0, posting)] === posting;
}

/** Galloping pays when one list is this many times the other's length. */
const GALLOP_RATIO = 12;
let scratch = new Int32Array(64);

/** Returns how many postings it put in `both`. Comparisons become arithmetic: a branch here would be a coin toss. */
function mergeInto(both: Int32Array, few: Int32Array, many: Int32Array): number {
  let count = 0;
  for (let i = 0, j = 0; i < few.length && j < many.length;) {
    const difference = (few[i] - many[j]) | 0;
    const less = difference >>> 31;
    const greater = (0 - difference) >>> 31;
    both[count] = few[i];
    count += 1 - less - greater;
    i += 1 - greater;
    j += 1 - less;
  }
  return count;
}

function gallopInto(both: Int32Array, few: Int32Array, many: Int32Array): number {
  let count = 0;
  for (let i = 0, at = 0; i < few.length; i++) {
    at = gallop(many, at, few[i]);
    if (at === many.length) break;
    if (many[at] === few[i]) both[count++] = few[i];
  }
  return count;
}

export function common(few: Int32Array, many: Int32Array): Int32Array {
  scratch = withRoom(scratch, few.length + 1);
  return scratch.slice(
    0,
    (many.length > GALLOP_RATIO * few.length ? gallopInto : mergeInto)(scratch, few, many),
  );
}

/** The postings on every list, found by starting from the rarest. */
export function intersect(lists: readonly Int32Array[]): Int32Array {
  return lists.length === 0 ? new Int32Array() : lists.toSorted((a, b) => a.length - b.length).reduce(common);
}

/** Every posting of the lists, repeats included, ascending. */
export function pooled(lists: readonly Int32Array[]): Int32Array {
  const all = new Int32Array(lists.reduce((sum, list) => sum + list.length, 0));
  lists.reduce((at, list) => (all.set(list, at), at + list.length), 0);
  return all.sort();
}

/** The postings that are on at least one list, and missing from at most `missing` of them, ascending. */
export function candidatesOf(lists: readonly Int32Array[], missing = 0): Candidate[] {
  if (missing === 0) return Array.from(intersect(lists), (posting) => ({ posting, level: lists.length }));
  const all = pooled(lists);
  const candidates: Candidate[] = [];
  for (let start = 0, end = 0; start < all.length; start = end) {
    while (all[end] === all[start]) end++;
    if (end - start >= lists.length - missing) candidates.push({ posting: all[start], level: end - start });
  }
  return candidates;
}

/** A list in order and without repeats. It is sorted in place if need be. */
export function ascending(list: Int32Array): Int32Array {
  for (let i = 1; i < list.length; i++) {
    if (list[i] <= list[i - 1])
      return list.sort().filter((posting, at) => at === 0 || posting !== list[at - 1]);
  }
  return list;
}
