/** The tags that several lists share. */

/** The first place from `at` on whose tag is not below `tag`: steps that double, then a binary search. */
function gallop(list: Int32Array, at: number, tag: number): number {
  let end = at;
  for (let step = 1; end < list.length && list[end] < tag; step *= 2) {
    at = end + 1;
    end += step;
  }
  for (end = Math.min(end, list.length); at < end;) {
    const middle = (at + end) >>> 1;
    if (list[middle] < tag) at = middle + 1;
    else end = middle;
  }
  return at;
}

function shared(short: Int32Array, long: Int32Array): Int32Array {
  const both = new Int32Array(short.length);
  let count = 0;
  for (let i = 0, at = 0; i < short.length && at < long.length; i++) {
    at = gallop(long, at, short[i]);
    if (at < long.length && long[at] === short[i]) both[count++] = short[i];
  }
  return both.subarray(0, count);
}

/** There must be at least one list. The shortest goes first. */
export function intersect(lists: Int32Array[]): Int32Array {
  return lists.sort((a, b) => a.length - b.length).reduce(shared);
}
