/** A file without an index. It gets one in memory at the first search, of every word in every field. */
import { intersect } from '../../../index/lists.js';
import type { DataFile } from '../../../search/data-file.js';
import { Hit } from '../../../search/hit.js';
import type { GnuDatabase } from './database.js';
import { Inverter, TAG_WORDS, type Inverted } from '../../../index/gnu/invert.js';
import { slotOf, type KeyRules } from '../../../index/gnu/keys.js';
import { DEFAULT_MATCHING, type Matching } from './match.js';

/** Primes. The larger is still small enough for the tables to stay in the processor's cache. */
const SLOTS = 16_381;
const SLOTS_FOR_SMALL_FILE = 251;
const SMALL_FILE_BYTES = 1 << 16;

interface MemoryTable extends Inverted {
  readonly rules: KeyRules;
}

/** The two shortest lists leave so few records that checking them is quicker than merging the rest. */
function rarestLists(keys: readonly string[], { table, counts, lists, rules }: MemoryTable): Int32Array[] {
  return keys
    .map((key) => slotOf(key, rules) ?? 0)
    .sort((a, b) => counts[a] - counts[b])
    .slice(0, 2)
    .map((slot) => lists.subarray(table[slot], table[slot] + counts[slot]));
}

export class UnindexedFile implements GnuDatabase {
  readonly files: readonly DataFile[];
  private table?: MemoryTable;

  constructor(readonly file: DataFile) {
    this.files = [file];
  }

  candidates(keys: readonly string[], matching: Matching): Iterable<Hit>[] {
    return [this.hits(keys, matching)];
  }

  *hits(keys: readonly string[], matching: Matching): Generator<Hit> {
    const { file } = this;
    const table = this.tableFor(matching);
    for (const number of intersect(rarestLists(keys, table))) {
      const at = TAG_WORDS * number;
      yield new Hit(
        { file: file.path, span: { start: table.tags[at + 1], length: table.tags[at + 2] } },
        file,
      );
    }
  }

  /** A table of short keys serves any longer truncation too. */
  private tableFor(matching: Matching): MemoryTable {
    const truncate = Math.min(matching.truncate, DEFAULT_MATCHING.truncate);
    if (this.table?.rules.truncate === truncate) return this.table;
    const source = this.file.source();
    const slots = source.bytes.length < SMALL_FILE_BYTES ? SLOTS_FOR_SMALL_FILE : SLOTS;
    const rules = { slots, truncate, shortest: 1, ignore: '', common: new Set<string>(), allNumbers: true };
    const inverter = new Inverter(rules);
    inverter.addRecords(0, source);
    return (this.table = { ...inverter.finish(), rules });
  }
}

/** The candidates of each file in turn. No file is read before its turn. */
export function* scan(
  files: Iterable<UnindexedFile>,
  keys: readonly string[],
  matching: Matching,
): Generator<Hit> {
  for (const file of files) yield* file.hits(keys, matching);
}
