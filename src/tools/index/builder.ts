/** Builds an index in memory, from the scanner's items or from lines of keys, and writes it as one change. */
import { V7ReferError } from '../../errors.js';
import { budgetOf, largestTable } from '../../pdp11/budget.js';
import { LONG_MAX } from '../../pdp11/word.js';
import { grouped } from '../diagnostics.js';
import { ByteWriter } from '../growable.js';
import type { Items } from '../keys/items.js';
import type { Run } from '../run.js';
import { folderOf, within } from '../system/path.js';
import type { NewFile } from '../system/system.js';
import { LF } from '../text/ascii.js';
import { indexPaths, MAX_SLOTS, WIDE_TAG_BYTES, type IndexBytes } from './format.js';
import { hashOfCode, slotOfHash } from './hash.js';
import { PostingCollector, PostingTable } from './postings.js';
import { whyV7CannotFollow, type TagWriter } from './tag.js';
import { asV7Sorts } from './v7-sort.js';

export interface IndexSummary {
  readonly slots: number;
  readonly wide: boolean;
  readonly items: number;
  /** Keys posted, counting repeats. */
  readonly occurrences: number;
  /** Slots with a posting, not counting slot 0, as `inv -v` counts them. */
  readonly hashes: number;
  /** The most postings in one slot. */
  readonly longestList: number;
}

export interface BuiltIndex extends IndexBytes, IndexSummary {}

/** What an index held before, when it is appended to. */
export interface OldIndex {
  readonly lists: readonly ArrayLike<number>[];
  readonly tags: Uint8Array;
}

export class IndexBuilder {
  readonly tags: ByteWriter;
  readonly postings: PostingCollector;
  /** The files that the tags name. */
  readonly dataFiles = new Set<string>();
  /** Where the negative hash is collected. */
  private readonly negativeSlot: number;

  constructor(
    private readonly run: Run,
    readonly slots: number,
    private readonly old?: OldIndex,
    expectedBytes = 0,
  ) {
    if (!Number.isInteger(slots) || slots < 1 || slots > MAX_SLOTS) {
      throw new V7ReferError(
        'USAGE',
        `a table of ${slots} slots: the size must be from 1 to ${grouped(MAX_SLOTS)}`,
      );
    }
    const separate = run.keeps('posting-order');
    this.negativeSlot = separate && 0x8000 % slots !== 0 ? slots : 0;
    this.postings = new PostingCollector(separate ? slots + 1 : slots, expectedBytes);
    this.tags = new ByteWriter((old?.tags.length ?? 0) + (expectedBytes >> 1));
    if (old) this.tags.copy(old.tags);
  }

  slotOfHash(hash: number): number {
    return hash < 0 ? this.negativeSlot : slotOfHash(hash, this.slots);
  }

  /** Makes room for `count` more bytes of tags. */
  reserveTags(count: number): void {
    if (this.tags.length + count > LONG_MAX) {
      throw new V7ReferError('LIMIT', 'the tags would pass 2 GiB, the most that a 32-bit posting can reach');
    }
    this.tags.reserve(count);
  }

  /** The batch's keys are replaced by their slots. */
  addItems(items: Items, tagWriter: TagWriter): void {
    const { postings, tags } = this;
    const { keys, keyEnds, starts, lengths } = items;
    this.toSlots(keys, items.keyCount);
    this.reserveTags(items.count * tagWriter.maxBytes);
    for (let item = 0, start = 0; item < items.count; start = keyEnds[item++]) {
      postings.add(tags.length, keys, start, keyEnds[item]);
      tagWriter.write(starts[item], lengths[item], tags);
      tags.byte(LF);
    }
  }

  private toSlots(keys: Int32Array, count: number): void {
    for (let at = 0; at < count; at++) keys[at] = this.slotOfHash(hashOfCode(keys[at]));
  }

  finish(): BuiltIndex {
    const { slots, postings, old } = this;
    const table = this.withOldLists(postings.sort());
    const wide = this.tags.length >= WIDE_TAG_BYTES;
    const hashes = table.counts.reduce((sum, count, slot) => sum + (slot > 0 && count > 0 ? 1 : 0), 0);
    const longestList = table.counts.reduce((most, count) => Math.max(most, count));
    const occurrences = postings.occurrences + (old?.lists.reduce((sum, list) => sum + list.length, 0) ?? 0);
    return {
      ...table.encode(wide),
      tags: this.tags.written(),
      slots,
      wide,
      items: postings.itemCount,
      occurrences,
      hashes,
      longestList,
    };
  }

  private withOldLists(added: PostingTable): PostingTable {
    const lists = this.old?.lists;
    if (this.run.keeps('posting-order'))
      return asV7Sorts(
        added,
        lists?.map((list) => Array.from(list)),
      );
    if (!lists) return added;
    const table = new PostingTable(added.counts.map((count, slot) => count + lists[slot].length));
    lists.forEach((list, slot) => {
      table.cells.set(list, table.firsts[slot]);
      table.cells.set(added.list(slot), table.firsts[slot] + list.length);
    });
    return table;
  }
}

/** What V7's own programs could not do with an index of this shape, as sentences. */
export function v7Shortfalls({ slots, wide }: Pick<IndexSummary, 'slots' | 'wide'>): string[] {
  return (['inv', 'hunt', 'refer'] as const)
    .filter((program) => !budgetOf(program, { slots, wide }).fits)
    .map((program) => {
      const verb = program === 'inv' ? 'cannot have made' : 'cannot load';
      return `V7's ${program} ${verb} a table of ${grouped(slots)} slots: its 64 KB hold ${grouped(largestTable(program, wide))}`;
    });
}

/** The files of an index. Their time is now, or that of the newest data if that is later, so that the index is not born stale. */
export function indexFiles(
  run: Run,
  base: string,
  index: IndexBytes,
  dataFiles: Iterable<string>,
): NewFile[] {
  const { system } = run;
  let newest = 0;
  for (const file of dataFiles)
    newest = Math.max(newest, system.files.stat(within(folderOf(base), file))?.mtime ?? 0);
  const mtime = newest > system.now() && run.mends('changed-files') ? Math.ceil(newest) : undefined;
  const paths = indexPaths(base);
  return (['entries', 'postings', 'tags', 'keys'] as const).flatMap((part) => {
    const data = index[part];
    return data ? [{ path: paths[part], data, mtime }] : [];
  });
}

/** Writes an index, and warns of what V7 could not read. */
export function writeIndex(run: Run, base: string, index: BuiltIndex, dataFiles: ReadonlySet<string>): void {
  if (run.keeps('table-size') && !budgetOf('inv', index).fits) run.stop(v7Shortfalls(index)[0]);
  run.system.files.replace(indexFiles(run, base, index, dataFiles));
  for (const shortfall of v7Shortfalls(index)) run.advise(`${base}: ${shortfall}`);
  const lost = [...dataFiles].find(whyV7CannotFollow);
  if (lost !== undefined)
    run.advise(`${base}: V7's own hunt and refer cannot find ${lost}: ${whyV7CannotFollow(lost)}`);
}
