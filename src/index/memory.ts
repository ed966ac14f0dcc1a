/**
 * An index held in memory, built once for a file that has none or has changed. It has no false drops.
 * Each key is chained to the last one that fell in the same bucket, so building it needs no sort.
 */
import { withRoom } from '../base/growable.js';
import type { Items } from './keys/items.js';
import { codeOf, keyOf, scatter, type KeyCode } from './keys/key-code.js';
import type { KeyRules } from './keys/rules.js';
import { KeyScanner } from './keys/scanner.js';
import type { ByteString } from '../base/bytes.js';
import type { Span } from '../records/records.js';
import type { Source } from '../records/source.js';
import { pooled } from './lists.js';

/** A link is three numbers: a key's code, its item, and the place of the link before it. Place 0 ends a chain. */
const enum Link {
  Code,
  Item,
  Previous,
  Size,
}
/** A guess, to size the arrays. */
const BYTES_PER_KEY = 10;

export class MemoryIndex {
  private readonly bits: number;
  private readonly lastLinks: Int32Array;
  private links: Int32Array;
  private linksEnd = Link.Size;
  /** Each item's start and length. */
  private spans = new Int32Array(128);
  private itemCount = 0;
  private readonly lists = new Map<ByteString, Int32Array>();
  /** Every different key, between blanks. */
  private vocabulary?: ByteString;

  constructor(source: Source, rules: KeyRules) {
    const expectedKeys = Math.ceil(source.units.length / BYTES_PER_KEY);
    this.bits = Math.min(18, Math.max(4, Math.ceil(Math.log2(expectedKeys + 1)) - 2));
    this.lastLinks = new Int32Array(1 << this.bits);
    this.links = new Int32Array(Link.Size * expectedKeys);
    new KeyScanner(rules).scan(source, (items) => this.add(items));
  }

  spanOf(item: number): Span {
    return { start: this.spans[2 * item], length: this.spans[2 * item + 1] };
  }

  /** The numbers of the items that have this key. */
  itemsWith(key: ByteString): Int32Array {
    let list = this.lists.get(key);
    if (!list) this.lists.set(key, (list = this.follow(codeOf(key) ?? 0)));
    return list;
  }

  /** The numbers of the items that have a key with these letters anywhere in it. */
  itemsWithPart(part: ByteString): Int32Array {
    const vocabulary = (this.vocabulary ??= ` ${Array.from(this.codes(), keyOf).join(' ')} `);
    const lists: Int32Array[] = [];
    for (let at = vocabulary.indexOf(part); at >= 0;) {
      const end = vocabulary.indexOf(' ', at);
      lists.push(this.itemsWith(vocabulary.slice(vocabulary.lastIndexOf(' ', at) + 1, end)));
      at = vocabulary.indexOf(part, end);
    }
    return pooled(lists).filter((item, at, all) => item !== all[at - 1]);
  }

  private add({ count, starts, lengths, keys, keyEnds, keyCount }: Items): void {
    const links = (this.links = withRoom(this.links, this.linksEnd + Link.Size * keyCount));
    const spans = (this.spans = withRoom(this.spans, 2 * (this.itemCount + count)));
    const { bits, lastLinks } = this;
    let link = this.linksEnd;
    for (let inBatch = 0, at = 0; inBatch < count; inBatch++) {
      const item = this.itemCount + inBatch;
      spans[2 * item] = starts[inBatch];
      spans[2 * item + 1] = lengths[inBatch];
      for (const end = keyEnds[inBatch]; at < end; at++, link += Link.Size) {
        const bucket = scatter(keys[at], bits);
        links[link + Link.Code] = keys[at];
        links[link + Link.Item] = item;
        links[link + Link.Previous] = lastLinks[bucket];
        lastLinks[bucket] = link;
      }
    }
    this.linksEnd = link;
    this.itemCount += count;
  }

  private follow(code: KeyCode): Int32Array {
    const { links } = this;
    const items: number[] = [];
    let last = -1;
    for (
      let link = this.lastLinks[scatter(code, this.bits)];
      link !== 0;
      link = links[link + Link.Previous]
    ) {
      if (links[link + Link.Code] === code && links[link + Link.Item] !== last)
        items.push((last = links[link + Link.Item]));
    }
    return new Int32Array(items).reverse();
  }

  private codes(): Set<KeyCode> {
    const codes = new Set<KeyCode>();
    for (let link = Link.Size; link < this.linksEnd; link += Link.Size)
      codes.add(this.links[link + Link.Code]);
    return codes;
  }
}
