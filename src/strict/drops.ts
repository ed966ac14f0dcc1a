/** One search of an index as V7 carries it out: its candidates, its reading of tags, and its check for false drops. */
import { budgetOf, V7_CANDIDATES } from '../pdp11/budget.js';
import { hashOf } from '../index/lesk/hash.js';
import type { IndexReader } from '../index/lesk/reader.js';
import { V7_TAG_BYTES, type Tag } from '../index/lesk/tag.js';
import type { Run } from '../system/run.js';
import { within } from '../system/path.js';
import { decodeText, encodeText, toByteString, type ByteString } from '../base/bytes.js';
import type { Span } from '../records/records.js';
import type { DataFile } from '../search/data-file.js';
import { Hit } from '../search/hit.js';
import type { Searcher } from '../search/searcher.js';
import { Unindexed } from '../search/unindexed.js';
import { rarestFirst, v7Candidates, v7Slot } from './merge.js';
import { V7Matcher } from './matcher.js';

const V7_TEXT_BYTES = 999;
/** A search keeps open the three files of its index, and one data file. */
export const V7_INDEX_FILES = 4;
/** V7 remembers fewer than ten changed files, and their names in 150 bytes that it never reuses. */
const V7_CHANGED_FILES = 9;
const V7_CHANGED_NAME_BYTES = 149;

/** V7 reads a tag from the left: the name ends at the first colon or semicolon. */
export function v7Tag(run: Run, line: ByteString): Tag {
  if (line.length >= V7_TAG_BYTES) run.stop(`${decodeText(line)}: V7 has ${V7_TAG_BYTES} bytes for a tag`);
  const [, name, start, length] = /^([^:;]*)(?::(\d+),(\d+))?/.exec(line) ?? [];
  const span = start === undefined ? undefined : { start: Number(start), length: Number(length) };
  return { file: decodeText(name), span, keys: line.includes(';') ? { start: 0, length: 0 } : undefined };
}

/** At most `limit` bytes of an item; none if its file cannot be opened. */
export function v7Text(run: Run, file: DataFile, span: Span | undefined, limit: number): ByteString {
  if (!file.info) return '';
  const text = file.text({ start: span?.start ?? 0, length: Math.min(span?.length ?? limit, limit) });
  if (text.includes('\0')) run.stop(`${file.path}: a NUL byte sends V7's matcher through a null pointer`);
  return text;
}

export class V7Drops {
  private readonly run: Run;

  constructor(
    private readonly searcher: Searcher,
    private readonly index: IndexReader,
    private readonly folder: string,
  ) {
    this.run = searcher.run;
  }

  search(keys: readonly ByteString[]): Hit[] {
    const { run, index, searcher } = this;
    const { settings, v7 } = searcher;
    const { program, missing = 0 } = settings;
    const search = { program, missing, listLength: settings.listLength ?? V7_CANDIDATES[program] };
    const { shortOf } = budgetOf(program, {
      slots: index.slots,
      wide: index.wide,
      listLength: search.listLength,
      sorting: settings.sorting,
    });
    if (shortOf === 'levels')
      run.stop(`${index.base}: V7's ${program} has no room for its list of candidates`);

    const slots = keys.map((key) => v7Slot(run, index, key, search));
    const negative = keys.find((key) => hashOf(key) % index.slots < 0);
    if (negative && settings.onKey)
      run.stop(`the hash of '${negative}' is negative, and V7 prints stray memory for its count`);
    keys.forEach((key, at) => settings.onKey?.(key, slots[at], index.claimedCount(slots[at]) ?? 0));
    // With no keys, V7 searches the first slot of the query before.
    const order = keys.length > 0 ? rarestFirst(index, slots) : [v7.firstSlot];
    v7.firstSlot = order[0];
    if (order[0] >= index.slots)
      run.stop(`${index.base}: with no key to search for, V7 reads past its table`);

    if (program === 'hunt') v7.changed.length = 0;
    let matcher: V7Matcher | undefined;
    const hits = v7Candidates(run, index, order, search).flatMap(({ posting, level }) => {
      const hit = this.hitAt(posting);
      if (settings.keepFalseDrops) return [hit];
      if (this.isPassedOver(hit) || hit.text === '') return [];
      if (shortOf === 'matcher') run.errorAsV7("Can't get space for machines");
      if (keys.length === 0) searcher.failForNoKeys(false);
      matcher ??= new V7Matcher(run, keys);
      return matcher.accepts(hit.text, missing ? level : keys.length) ? [hit] : [];
    });
    return hits.concat(v7.changed.flatMap((name) => this.searchChanged(name, keys)));
  }

  private hitAt(posting: number): Hit {
    const { run, searcher } = this;
    const { deliver } = searcher.settings;
    const line = this.index.tagLine(posting);
    const tag = v7Tag(run, line);
    const file = searcher.dataFiles.get(within(this.folder, tag.file));
    const text = (): ByteString =>
      deliver
        ? toByteString(deliver(decodeText(line))).slice(0, V7_TEXT_BYTES + 1)
        : v7Text(run, file, tag.span, V7_TEXT_BYTES);
    return Object.assign(new Hit(tag, file, text), { v7Line: line.split(';', 1)[0] });
  }

  /** Whether the item's file has changed, and is left for the search of its listing. */
  private isPassedOver({ tag, file, v7Line = '' }: Hit): boolean {
    const { run, index } = this;
    const { settings, v7 } = this.searcher;
    if (tag.keys && settings.program === 'hunt' && run.system.files.stat(index.paths.keys)) {
      run.stop(`${index.paths.keys}: with a key file, V7's hunt tests a length that it has not set`);
    }
    if (settings.deliver) return false;
    if (tag.file === '' || v7Line.includes('!'))
      run.stop(`${index.paths.tags}: V7 reads stray data for the tag '${v7Line}'`);
    if (!file.info || v7.indexTime === 0 || Math.floor(file.info.mtime) <= v7.indexTime) return false;
    if (settings.trustIndex) run.sayAsV7(`Warning: index predates file '${encodeText(tag.file)}'\n`);
    else if (!v7.changed.includes(tag.file)) {
      v7.changedNameBytes += tag.file.length + 1;
      if (v7.changed.push(tag.file) > V7_CHANGED_FILES) run.assertionAsV7('hunt7.c', 79);
      if (v7.changedNameBytes > V7_CHANGED_NAME_BYTES) run.assertionAsV7('hunt7.c', 83);
    }
    return !settings.trustIndex;
  }

  private searchChanged(name: string, keys: readonly ByteString[]): Hit[] {
    const file = this.searcher.dataFiles.get(within(this.folder, name));
    if (!file.info) this.run.errorAsV7(`Can't read fgrep index ${encodeText(name)}.ig`);
    const changed = new Unindexed(this.searcher, file, name, this.folder);
    changed.list(V7_INDEX_FILES);
    return changed.search(keys);
  }
}
