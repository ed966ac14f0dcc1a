/** The hash of a key with its working shown. */
import { shift, toChar, toInt } from '../../pdp11/word.js';
import { hashStep } from '../../index/lesk/hash.js';
import type { ByteString } from '../../base/bytes.js';

/** One byte c taken into the running value n. */
export interface HashStep {
  readonly character: string;
  readonly byte: number;
  /** c·n + c, as a machine with room for it would have it. */
  readonly product: number;
  /** What 16 bits keep of the product. */
  readonly kept: number;
  /** n rem 4: left if positive, right if negative. */
  readonly shift: number;
  /** The kept product after the shift, in 16 bits. */
  readonly shifted: number;
  /** The new n. */
  readonly value: number;
  /** The operations whose results did not fit in a signed word. */
  readonly overflows: readonly ('product' | 'shift' | 'sum')[];
}

export function hashSteps(key: ByteString): HashStep[] {
  let n = 0;
  return [...key].map((character) => {
    const byte = character.charCodeAt(0);
    const product = toChar(byte) * (n + 1) || 0;
    const [kept, count] = [toInt(product), (n % 4) | 0];
    const shifted = shift(kept, count);
    const exact = { product, shift: kept << Math.max(count, 0), sum: n + shifted };
    const overflows = (['product', 'shift', 'sum'] as const).filter((of) => exact[of] !== toInt(exact[of]));
    n = hashStep(n, byte);
    return { character, byte, product, kept, shift: count, shifted, value: n, overflows };
  });
}
