/** The first place in an ascending list, from `from` on, whose value is at least `target`: doubling steps, then halving. */
export function gallop(list: ArrayLike<number>, from: number, target: number): number {
  let step = 1;
  let high = from;
  while (high < list.length && list[high] < target) {
    from = high + 1;
    high += step;
    step *= 2;
  }
  high = Math.min(high, list.length);
  while (from < high) {
    const middle = (from + high) >>> 1;
    if (list[middle] < target) from = middle + 1;
    else high = middle;
  }
  return from;
}
