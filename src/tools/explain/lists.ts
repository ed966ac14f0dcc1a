/** From keys to their lists, and from the lists to candidates, by the steps of the mode's own search. */
import { V7_CANDIDATES } from '../../pdp11/budget.js';
import { octal } from '../../pdp11/word.js';
import { HEADER, POINTER } from '../../index/lesk/format.js';
import { hashOf, slotOf } from '../../index/lesk/hash.js';
import type { IndexReader } from '../../index/lesk/reader.js';
import type { Run } from '../../system/run.js';
import { candidatesOf } from '../../index/lists.js';
import { rarestFirst, v7Candidates } from '../../strict/merge.js';
import type { ByteString } from '../../base/bytes.js';
import type { ExplainedKey, Explanation } from './explanation.js';
import { hashSteps } from './hash-steps.js';

export function explainKey(run: Run, index: IndexReader, key: ByteString): ExplainedKey {
  const [hash, slot] = [hashOf(key), slotOf(key, index.slots)];
  return {
    key,
    steps: hashSteps(key),
    hash,
    octal: octal(hash),
    slot,
    entry: {
      offset: HEADER.span + slot * POINTER.span,
      pointer: index.pointer(slot),
      count: index.claimedCount(slot),
    },
    postings: Array.from(run.keeps('key-matching') ? index.storedList(slot) : index.list(slot)),
  };
}

function inSearchOrder(run: Run, index: IndexReader, keys: readonly ExplainedKey[]): ExplainedKey[] {
  if (run.mends('key-matching')) return keys.toSorted((a, b) => a.postings.length - b.postings.length);
  const unplaced = [...keys];
  const take = (slot: number): ExplainedKey[] =>
    unplaced.splice(
      unplaced.findIndex((key) => key.slot === slot),
      1,
    );
  const slots = keys.map(({ slot }) => slot);
  return rarestFirst(index, slots).flatMap(take);
}

/** The candidates' postings, and how many were left as each list came in. */
export function merge(
  run: Run,
  index: IndexReader,
  keys: readonly ExplainedKey[],
  missing: number,
): { postings: number[]; intersection: Explanation['intersection'] } {
  const order = inSearchOrder(run, index, keys);
  let postings: number[] = [];
  const intersection = order.map(({ key }, step) => {
    const slots = order.slice(0, step + 1).map(({ slot }) => slot);
    const left = run.keeps('key-matching')
      ? v7Candidates(run, index, slots, { program: 'hunt', listLength: V7_CANDIDATES.hunt, missing })
      : candidatesOf(
          slots.map((slot) => index.list(slot)),
          missing,
        );
    postings = left.map(({ posting }) => posting);
    return { key, left: left.length };
  });
  return { postings, intersection };
}
