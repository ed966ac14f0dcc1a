/**
 * An index held in memory, built once a run. It has no false drops. Each key is chained
 * to the last one that fell in the same bucket, so building it needs no sort.
 */
import type { ByteString } from '../base/bytes.js';
import { gallop } from '../base/gallop.js';
import { withRoom } from '../base/growable.js';
import type { Span } from '../records/records.js';
import type { Items } from './keys/items.js';
import { codeOf, KEY_LENGTH, RADIX, scatter, SYMBOLS, type KeyCode } from './keys/key-code.js';
import { ascending, intersect, NO_POSTINGS, pooled } from './lists.js';

/** A link is three numbers: a key's code, its item, and the place of the link before it. Place 0 ends a chain. */
const enum Link {
  Code,
  Item,
  Previous,
  Size,
}
/** A low guess, to size the arrays: room that is never touched costs nothing. */
const BYTES_PER_KEY = 5;
/** But a large array sets off the garbage collector, so the guess is used only once these are filled. */
const FEW_LINKS = 1 << 12;
const MOST_GUESSED = 1 << 28;

/** A word that a record must have: one that starts with `text` or, unless it `isOpen`, is just that. It has no case or accents. */
export interface Stem {
  readonly text: string;
  readonly isOpen: boolean;
}

/** The code of a word without case or accents. Other scripts are mapped onto a to z, so their words can collide. */
export function codeOfWord(folded: string): KeyCode {
  let code = 0;
  for (let at = 0; at < folded.length && at < KEY_LENGTH; at++) {
    const unit = folded.charCodeAt(at);
    code = (Math.imul(code, RADIX) + ((unit < 0x80 && SYMBOLS[unit]) || 1 + (unit % 26))) | 0;
  }
  return code;
}

export class MemoryIndex {
  private readonly bits: number;
  private readonly lastLinks: Int32Array;
  private links = new Int32Array(FEW_LINKS);
  private readonly expectedLinks: number;
  private linksEnd = Link.Size;
  /** Each item's start and length. */
  private spans = new Int32Array(128);
  private itemCount = 0;
  private readonly lists = new Map<KeyCode, Int32Array>();
  private readonly listsByStart = new Map<string, Int32Array>();
  /** Every different code, ascending. */
  private vocabulary?: Uint32Array;

  /** Makes room for the keys of about so many bytes. */
  constructor(bytes: number) {
    const expectedKeys = Math.ceil(bytes / BYTES_PER_KEY);
    this.bits = Math.min(18, Math.max(4, Math.ceil(Math.log2(expectedKeys + 1)) - 2));
    this.lastLinks = new Int32Array(1 << this.bits);
    this.expectedLinks = Link.Size * expectedKeys;
  }

  spanOf(item: number): Span {
    return { start: this.spans[2 * item], length: this.spans[2 * item + 1] };
  }

  /** The numbers of the items that have this key. */
  itemsWith(key: ByteString): Int32Array {
    return this.itemsCoded(codeOf(key) ?? 0);
  }

  /** The numbers of the items that may have such a word. */
  itemsLike({ text, isOpen }: Stem): Int32Array {
    return isOpen && text.length < KEY_LENGTH ? this.itemsStarting(text) : this.itemsCoded(codeOfWord(text));
  }

  *spansWith(stems: readonly Stem[]): Generator<Span> {
    const lists: Int32Array[] = [];
    for (const stem of stems) {
      const list = this.itemsLike(stem);
      if (list.length === 0) return;
      lists.push(list);
    }
    for (const item of intersect(lists)) yield this.spanOf(item);
  }

  private itemsCoded(code: KeyCode): Int32Array {
    const list = this.lists.get(code) ?? this.follow(code);
    if (list.length > 0) this.lists.set(code, list);
    return list;
  }

  /** The numbers of the items that have a key which starts so. The codes of each length form one range. */
  private itemsStarting(start: string): Int32Array {
    let list = this.listsByStart.get(start);
    if (list) return list;
    const vocabulary = (this.vocabulary ??= Uint32Array.from(this.codes()).sort());
    const lists: Int32Array[] = [];
    const code = codeOfWord(start) >>> 0;
    for (let scale = 1; scale <= RADIX ** (KEY_LENGTH - start.length); scale *= RADIX) {
      const [first, end] = [code, code + 1].map((bound) => gallop(vocabulary, 0, bound * scale));
      for (let at = first; at < end; at++) lists.push(this.follow(vocabulary[at] | 0));
    }
    this.listsByStart.set(start, (list = ascending(pooled(lists))));
    return list;
  }

  add({ count, starts, lengths, keys, keyEnds, keyCount }: Items): void {
    const needed = this.linksEnd + Link.Size * keyCount;
    if (needed > this.links.length)
      this.links = withRoom(this.links, Math.max(needed, Math.min(this.expectedLinks, MOST_GUESSED)));
    const spans = (this.spans = withRoom(this.spans, 2 * (this.itemCount + count)));
    const { bits, links, lastLinks } = this;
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
    return items.length === 0 ? NO_POSTINGS : new Int32Array(items).reverse();
  }

  private codes(): Set<KeyCode> {
    const codes = new Set<KeyCode>();
    for (let link = Link.Size; link < this.linksEnd; link += Link.Size)
      codes.add(this.links[link + Link.Code]);
    return codes;
  }
}
