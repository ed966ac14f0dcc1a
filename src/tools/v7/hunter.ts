/** One database, searched and printed from: what hunt, lookbib and lookall share. */
import { formatTag } from '../../index/lesk/tag.js';
import { Run, type Mode } from '../../system/run.js';
import { folderOf, within } from '../../system/path.js';
import { encodeText, toBytes, type ByteString } from '../../base/bytes.js';
import type { Database, SearchSettings } from '../../search/database.js';
import { Finder, narrow, type Found } from '../../search/finder.js';
import type { Hit } from '../../search/hit.js';
import { explainMiss, idleWords } from '../../search/miss.js';
import { looseWords, quoted, type Query } from '../../search/query.js';
import { Searcher } from '../../search/searcher.js';
import { v7Text } from '../../strict/drops.js';

/** V7's hunt falls off the end of main with this in its register. */
const V7_STATUS = 255;

export interface SearchOptions extends Mode {
  /** -C: how many of the keys an item may lack. */
  readonly missing?: number;
  /** -a: do not check for false drops. */
  readonly keepFalseDrops?: boolean;
  /** -g: use the index even for a file that has changed since. */
  readonly trustIndex?: boolean;
  /** -l: the most candidates to consider. */
  readonly listLength?: number;
  /** -r: fetches the text for a tag, in place of reading its file. */
  readonly deliver?: (tag: string) => Uint8Array;
}

export interface PrintOptions extends SearchOptions {
  /** -F: for how many items to print the text (all). */
  readonly texts?: number;
  /** -T: for how many items to print the tag (none). */
  readonly tags?: number;
  /** -P: print each key's slot and its number of postings on standard error. */
  readonly frequencies?: boolean;
}

export class Hunter {
  readonly searcher: Searcher;
  private readonly database: Database;
  private readonly finder: Finder;
  /** Once V7 has searched a changed file, it writes its tags into a buffer instead of printing them. */
  private tagsAreDiverted = false;

  constructor(
    private readonly run: Run,
    private readonly name: string,
    private readonly options: PrintOptions & Pick<SearchSettings, 'keyOptions'>,
  ) {
    const onKey = (key: ByteString, slot: number, count: number): void =>
      run.sayAsV7(`item ${key} hash ${slot} hfreq ${count}\n`);
    this.searcher = new Searcher(run, {
      ...options,
      program: 'hunt',
      onKey: options.frequencies ? onKey : undefined,
    });
    this.finder = new Finder(this.searcher, false);
    this.database = this.searcher.open(name);
  }

  /** Does `work`, closes the files, and returns the exit status. */
  finish(work: () => void): number {
    try {
      work();
      return this.run.keeps('exit-status') ? V7_STATUS : this.run.diagnostics.status;
    } finally {
      this.searcher.close();
    }
  }

  /** The hits for a query. If there are none, or a word had no effect, says so about `place`. */
  find(query: Query, place: string): readonly Hit[] {
    const { run, database, options } = this;
    const plain = run.keeps('dropped-words') || options.missing || options.keepFalseDrops || options.deliver;
    const found: Found = plain
      ? { hits: database.search(query.keys), idle: [] }
      : this.finder.find(() => [database], query);
    if (run.keeps('diagnostics')) return found.hits;
    if (found.hits.length === 0) {
      run.advise(
        `${place}nothing matches ${quoted(query)}`,
        explainMiss(query, found, [database], this.searcher.keyRules()),
      );
    } else {
      const idle = options.deliver ? [] : [...found.idle, ...narrow(found.hits, looseWords(query)).idle];
      if (idle.length > 0) run.advise(place + idleWords({ ...found, idle }));
    }
    return found.hits;
  }

  answer(query: Query, place = ''): void {
    if (query.words.length === 0) return;
    const { run, options } = this;
    const { texts = Infinity, tags = 0 } = options;
    const hits = this.find(query, place);
    const fromIndex = hits.filter(({ listed }) => !listed);
    if (!options.keepFalseDrops || run.mends('all-drops')) {
      for (const hit of fromIndex.slice(0, texts)) this.print(hit.text);
    }
    if (this.searcher.v7.changed.length > 0)
      this.printChangedAsV7(
        hits.filter(({ listed }) => listed),
        texts > 0,
      );
    if (!this.tagsAreDiverted) for (const hit of fromIndex.slice(0, tags)) this.print(this.tagLine(hit));
  }

  /** A tag as a path from the working directory. */
  tagOf(hit: Hit): string {
    return within(folderOf(this.name), formatTag(hit.tag));
  }

  private print(text: ByteString): void {
    this.run.system.stdout.write(toBytes(text));
  }

  /** V7 prints the tag's own newline and another, unless it has cut the tag short at its key-file part. */
  private tagLine(hit: Hit): ByteString {
    const end = hit.tag.keys ? '\n' : '\n\n';
    if (this.run.mends('tag-slash')) return encodeText(this.tagOf(hit)) + end;
    const { folder } = this.searcher.v7;
    return (hit.v7Line?.startsWith('/') && folder !== '' ? '' : `${encodeText(folder)}/`) + hit.v7Line + end;
  }

  /** Of all that matches in a changed file, V7 prints the first item. */
  private printChangedAsV7(hits: readonly Hit[], withText: boolean): void {
    const { run } = this;
    const tagBytes = hits.reduce((sum, { v7Line = '' }) => sum + v7Line.length + 1, 0);
    if (tagBytes > 99 || this.tagsAreDiverted || this.searcher.v7.changed.length > 1) {
      run.stop(
        `${this.searcher.v7.changed[0]} has changed, and V7's hunt overruns or reuses its 100 bytes for the tags`,
      );
    }
    this.tagsAreDiverted = true;
    if (withText && hits.length === 0 && run.system.stdin.isPipe === false) {
      run.stop(
        `${this.searcher.v7.changed[0]} has changed, and finding nothing there, V7's hunt prints its own input`,
      );
    }
    if (withText && hits.length > 0) this.print(v7Text(run, hits[0].file, hits[0].tag.span, 999));
  }
}
