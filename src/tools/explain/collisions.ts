/** Why an item is on the list of a key that it does not have. */
import { slotOf } from '../../index/lesk/hash.js';
import type { IndexReader } from '../../index/lesk/reader.js';
import { EVERY_WORD, type KeyRules } from '../../index/keys/rules.js';
import { KeyScanner } from '../../index/keys/scanner.js';
import type { Hit } from '../../search/hit.js';
import { toBytes } from '../../base/bytes.js';
import { sourceOf } from '../../records/source.js';
import type { ExplainedDrop, ExplainedKey } from './explanation.js';

export class Collisions {
  private readonly scanners: Record<'record' | 'file' | 'anyWord', KeyScanner>;
  private readonly lists: Map<ExplainedKey, Set<number>>;

  constructor(
    private readonly index: IndexReader,
    keys: readonly ExplainedKey[],
    rules: KeyRules,
  ) {
    this.scanners = {
      record: new KeyScanner(rules),
      file: new KeyScanner({ ...rules, wholeFile: true }),
      anyWord: new KeyScanner(EVERY_WORD),
    };
    const distinct = keys.filter(({ key }, at) => keys.findIndex((other) => other.key === key) === at);
    this.lists = new Map(distinct.map((key) => [key, new Set(key.postings)]));
  }

  of(hit: Hit, posting: number): ExplainedDrop['collisions'] {
    const source = sourceOf(hit.place, toBytes(hit.text), 'bytes');
    const { record, file, anyWord } = this.scanners;
    // An index does not record mkey's flags. If the usual keys explain nothing, any word may have been one.
    const scanners = [hit.tag.span ? record : file, anyWord];
    const ownKeys: string[][] = [];
    return [...this.lists].flatMap(([{ key, slot }, postings]) => {
      if (!postings.has(posting)) return [];
      for (const [at, scanner] of scanners.entries()) {
        const own = (ownKeys[at] ??= [...new Set(scanner.keysOf(source).flat())]);
        if (own.includes(key)) return [];
        const causes = own.filter((other) => slotOf(other, this.index.slots) === slot);
        if (causes.length > 0) return [{ key, slot, causes }];
      }
      return [{ key, slot, causes: [] }];
    });
  }
}
