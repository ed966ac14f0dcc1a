/** The original hands its keys to `sort -f`, so the user's locale decides their order. */
import { sortedBy, type ByteString } from '../../base/bytes.js';
import { plainText } from '../../records/escapes.js';
import type { Run } from '../../system/run.js';
import type { System } from '../../system/system.js';
import type { Wording } from '../classic/wording.js';

/** Undefined for the C locale, and for one that is not known. */
function collatorFor({ LC_ALL, LC_COLLATE, LANG }: System['env']): Intl.Collator | undefined {
  const tag = /^[a-z]{2,3}(_[A-Z]{2})?(?=$|[.@])/
    .exec(LC_ALL || LC_COLLATE || LANG || '')?.[0]
    .replace('_', '-');
  if (tag === undefined || Intl.Collator.supportedLocalesOf(tag).length === 0) return undefined;
  return new Intl.Collator(tag, { sensitivity: 'accent', ignorePunctuation: true });
}

/** A stable sort by keys without their case. */
export function sortedAsSortDoes<T>(
  run: Run,
  wording: Wording,
  items: readonly T[],
  keyOf: (item: T) => ByteString,
): T[] {
  const collator = collatorFor(run.system.env);
  if (collator) return sortedBy(items, (item) => plainText(keyOf(item)), collator.compare);
  return sortedBy(items, (item) =>
    wording.sortable(keyOf(item)).replace(/[a-z]+/g, (letters) => letters.toUpperCase()),
  );
}
