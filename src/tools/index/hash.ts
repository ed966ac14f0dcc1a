/** Lesk's hash, in the signed 16-bit arithmetic of the PDP-11. */
import { INT_MIN, toChar, toInt } from '../../pdp11/word.js';
import type { ByteString } from '../text/bytes.js';

/**
 * Takes one more byte into the running value n: adds c·n + c, shifted by n rem 4. The remainder
 * has n's sign, and a negative count shifts right. Written without branches, which n would defeat.
 */
export function hashStep(n: number, byte: number): number {
  const negative = n >> 31;
  const term = toInt(Math.imul(toChar(byte), n + 1));
  return toInt(n + ((term << (n & 3 & ~negative)) >> (-n & 3 & negative)));
}

/** The absolute value of the last running value. -32768 has none, and stays negative. */
export function finishHash(n: number): number {
  return n === INT_MIN ? n : Math.abs(n);
}

export function hashOf(key: ByteString): number {
  let n = 0;
  for (let i = 0; i < key.length; i++) n = hashStep(n, key.charCodeAt(i));
  return finishHash(n);
}

/** Where a hash is posted. The one negative hash goes to slot 0. */
export function slotOfHash(hash: number, slots: number): number {
  return hash < 0 ? 0 : hash % slots;
}

export function slotOf(key: ByteString, slots: number): number {
  return slotOfHash(hashOf(key), slots);
}
