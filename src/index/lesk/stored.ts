/** Lesk's index, as a search sees it. It does not record mkey's flags, so the usual ones are supposed. */
import { LF } from '../../base/ascii.js';
import { chomp, encodeText, linesOf, toByteString } from '../../base/bytes.js';
import { folderOf } from '../../system/path.js';
import type { Run } from '../../system/run.js';
import { commonWords } from '../keys/common-words.js';
import { KEY_LENGTH } from '../keys/key-code.js';
import { DEFAULT_IGNORED_FIELDS, DEFAULT_MAX_KEYS, truncated, whyNoKey } from '../keys/rules.js';
import { spread, type Item, type StoredIndex } from '../stored.js';
import { followTag, tagRuns, type TagRun } from './data-files.js';
import { slotOf } from './hash.js';
import { IndexReader } from './reader.js';
import { parseTag, type Tag } from './tag.js';

export class LeskIndex extends IndexReader implements StoredIndex {
  readonly path = this.paths.tags;
  readonly recipe = { ignore: DEFAULT_IGNORED_FIELDS, truncate: KEY_LENGTH };
  /** A key has at least three letters, and something after them. */
  readonly keyedBytes = 4 * DEFAULT_MAX_KEYS;
  private runs?: Map<string, TagRun[]>;
  private common?: ReadonlySet<string>;

  constructor(
    private readonly run: Run,
    base: string,
  ) {
    super(run.system.files, base);
  }

  dataPaths(): Map<string, string> {
    const follow = (name: string): string => followTag(this.run.system.files, folderOf(this.base), name);
    return new Map([...this.runsByFile().keys()].map((name) => [name, follow(name)]));
  }

  keeps(piece: string): boolean {
    return whyNoKey(piece, (this.common ??= commonWords(this.run))) === undefined;
  }

  slotOf(piece: string): number {
    return slotOf(truncated(piece), this.slots);
  }

  itemAt(posting: number): Item & Tag {
    return { ...parseTag(this.tagLine(posting)), posting };
  }

  itemsOf(file: string, most: number): { items: Item[]; isAll: boolean } {
    const runs = this.runsByFile().get(file) ?? [];
    const longestTag = encodeText(file).length + ':2147483647,2147483647;2147483647,2147483647\n'.length;
    const isAll = runs.reduce((sum, { start, end }) => sum + end - start, 0) <= most * (file.length + 12);
    const items: Item[] = [];
    for (const { start, end } of runs) {
      if (isAll) {
        let posting = start;
        for (const line of linesOf(toByteString(this.tags.read(start, end - start)))) {
          items.push({ ...parseTag(chomp(line)), posting });
          posting += line.length;
        }
        continue;
      }
      for (const inside of spread(start, end - 1, most)) {
        const from = Math.max(inside - longestTag, start);
        items.push(this.itemAt(from + this.tags.read(from, inside - from).lastIndexOf(LF) + 1));
      }
    }
    return { items, isAll };
  }

  private runsByFile(): Map<string, TagRun[]> {
    if (this.runs) return this.runs;
    const runs = new Map<string, TagRun[]>();
    for (const run of tagRuns(this)) if (!runs.get(run.file)?.push(run)) runs.set(run.file, [run]);
    return (this.runs = runs);
  }
}
