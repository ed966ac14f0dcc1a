/** From a posting list for each key to the items that are on enough of them. Lists ascend. */
import { gallop } from '../base/gallop.js';
import { withRoom } from '../base/growable.js';
import { arrayOf, sharedKernel, type Kernel } from '../system/kernel.js';

export interface Candidate {
  readonly posting: number;
  /** The coordination level: how many of the lists it is on. */
  readonly level: number;
}

export function holds(list: Int32Array, posting: number): boolean {
  return list[gallop(list, 0, posting)] === posting;
}

export const NO_POSTINGS = new Int32Array(0);
let scratch = new Int32Array(64);
/** The kernel, and its arrays: for two lists, and for what they share. */
let tuned: { kernel: Kernel; spaces: Int32Array[] } | undefined;

/** Room to read two lists into, where they are merged the quickest. */
export function listSpaces(): readonly Int32Array[] {
  const kernel = sharedKernel();
  tuned ??= kernel && {
    kernel,
    spaces: (['KEYS', 'STARTS', 'LENGTHS'] as const).map((name) => arrayOf(kernel, name)),
  };
  return tuned?.spaces ?? [];
}

function kernelHolding(list: Int32Array): Kernel | undefined {
  return list.length > 16 && list.buffer === tuned?.spaces[0].buffer ? tuned.kernel : undefined;
}

function endOf(list: Int32Array): number {
  return list.byteOffset + list.byteLength;
}

export function common(few: Int32Array, many: Int32Array): Int32Array {
  if (tuned && kernelHolding(few) && kernelHolding(many)) {
    const both = tuned.spaces[2];
    return both.slice(
      0,
      tuned.kernel.merge(few.byteOffset, endOf(few), many.byteOffset, endOf(many), both.byteOffset),
    );
  }
  const both = (scratch = withRoom(scratch, few.length));
  let count = 0;
  for (let i = 0, at = 0; i < few.length; i++) {
    at = gallop(many, at, few[i]);
    if (at === many.length) break;
    if (many[at] === few[i]) both[count++] = few[i];
  }
  return count === 0 ? NO_POSTINGS : both.slice(0, count);
}

/** The postings on every list, found by starting from the rarest. */
export function intersect(lists: readonly Int32Array[]): Int32Array {
  return lists.length === 0 ? NO_POSTINGS : lists.toSorted((a, b) => a.length - b.length).reduce(common);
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
  if (kernelHolding(list)?.isAscending(list.byteOffset, endOf(list))) return list;
  for (let i = 1; i < list.length; i++) {
    if (list[i] <= list[i - 1])
      return list.sort().filter((posting, at) => at === 0 || posting !== list[at - 1]);
  }
  return list;
}
