/** An index held in memory, built once for a file that has none or has changed. It has no false drops. */
import { withRoom } from '../growable.js';
import { PostingCollector, type PostingTable } from '../index/postings.js';
import { Items } from '../keys/items.js';
import { codeOf, keyOf, scatter, type KeyCode } from '../keys/key-code.js';
import type { KeyRules } from '../keys/rules.js';
import { KeyScanner } from '../keys/scanner.js';
import type { ByteString } from '../text/bytes.js';
import type { Span } from '../text/records.js';
import type { Source } from '../text/source.js';
import { pooled } from './candidates.js';

export class MemoryIndex {
  private readonly items = new Items();
  private readonly table: PostingTable;
  private readonly bits: number;
  private readonly lists = new Map<KeyCode, Int32Array>();
  /** Every different key, each after a blank. */
  private vocabulary?: ByteString;

  constructor(source: Source, rules: KeyRules) {
    const bits = (this.bits = Math.min(16, Math.max(4, Math.ceil(Math.log2(source.units.length + 1)) - 4)));
    const { items } = this;
    const postings = new PostingCollector(1 << bits, source.units.length >> 3);
    new KeyScanner(rules).scan(source, (batch) => {
      const base = items.keyCount;
      items.keys = withRoom(items.keys, base + batch.keyCount);
      items.keys.set(batch.keys.subarray(0, batch.keyCount), base);
      for (let item = 0, at = 0; item < batch.count; item++) {
        for (; at < batch.keyEnds[item]; at++) postings.post(scatter(batch.keys[at], bits));
        postings.endItem(items.count);
        items.keyCount = base + at;
        items.add(batch.starts[item], batch.lengths[item]);
      }
    });
    this.table = postings.sort();
  }

  spanOf(item: number): Span {
    return { start: this.items.starts[item], length: this.items.lengths[item] };
  }

  /** The numbers of the items that have this key. */
  itemsWith(key: ByteString): Int32Array {
    const code = codeOf(key);
    if (code === undefined) return new Int32Array();
    let list = this.lists.get(code);
    if (!list)
      this.lists.set(
        code,
        (list = this.table.list(scatter(code, this.bits)).filter((item) => this.has(item, code))),
      );
    return list;
  }

  /** The numbers of the items that have a key with these letters anywhere in it. */
  itemsWithPart(part: ByteString): Int32Array {
    const { keys, keyCount } = this.items;
    const vocabulary =
      (this.vocabulary ??= `${Array.from(new Set(keys.subarray(0, keyCount)), (code) => ` ${keyOf(code)}`).join('')} `);
    const lists: Int32Array[] = [];
    for (let at = vocabulary.indexOf(part); at >= 0;) {
      const end = vocabulary.indexOf(' ', at);
      lists.push(this.itemsWith(vocabulary.slice(vocabulary.lastIndexOf(' ', at) + 1, end)));
      at = vocabulary.indexOf(part, end);
    }
    return pooled(lists).filter((item, at, all) => item !== all[at - 1]);
  }

  private has(item: number, code: KeyCode): boolean {
    const { keys, keyEnds } = this.items;
    for (let at = this.items.keyStart(item); at < keyEnds[item]; at++) if (keys[at] === code) return true;
    return false;
  }
}
