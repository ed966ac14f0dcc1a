/** Lists of 32-bit postings, four at a time. Each is given by where it starts and ends. */

export function isAscending(at: usize, end: usize): boolean {
  let falls = i32x4.splat(0);
  for (; at + 20 <= end; at += 16) falls = v128.or(falls, i32x4.ge_s(v128.load(at), v128.load(at, 4)));
  for (; at + 8 <= end; at += 4) if (load<i32>(at) >= load<i32>(at, 4)) return false;
  return !v128.any_true(falls);
}

/** A bit for each of the four postings at `a` that is among the four at `b`. */
function sharedBy(a: usize, b: usize): i32 {
  const four = v128.load(a);
  const first = v128.or(i32x4.eq(four, v128.load32_splat(b)), i32x4.eq(four, v128.load32_splat(b, 4)));
  const last = v128.or(i32x4.eq(four, v128.load32_splat(b, 8)), i32x4.eq(four, v128.load32_splat(b, 12)));
  return i32x4.bitmask(v128.or(first, last));
}

/** Puts the postings that two ascending lists share at `both`, and returns how many there are. */
export function merge(a: usize, aEnd: usize, b: usize, bEnd: usize, both: usize): i32 {
  let count = 0;
  while (a + 16 <= aEnd && b + 16 <= bEnd) {
    for (let shared = sharedBy(a, b); shared; shared &= shared - 1)
      store<i32>(both + 4 * count++, load<i32>(a + 4 * ctz(shared)));
    const aLast = load<i32>(a, 12);
    const bLast = load<i32>(b, 12);
    a += 16 * usize(aLast <= bLast);
    b += 16 * usize(bLast <= aLast);
  }
  while (a < aEnd && b < bEnd) {
    const aNext = load<i32>(a);
    const bNext = load<i32>(b);
    if (aNext == bNext) store<i32>(both + 4 * count++, aNext);
    a += 4 * usize(aNext <= bNext);
    b += 4 * usize(bNext <= aNext);
  }
  return count;
}
