/** The search of an index: keys to slots, slots to candidates, candidates to tags and texts, and the check for false drops. */
import { V7ReferError } from '../base/errors.js';
import { grouped } from '../system/diagnostics.js';
import { dataFilesOf } from '../index/lesk/data-files.js';
import { slotOf } from '../index/lesk/hash.js';
import type { IndexReader } from '../index/lesk/reader.js';
import { formatTag, parseTag, type Tag } from '../index/lesk/tag.js';
import { nameOf, within } from '../system/path.js';
import { lowerAscii, toByteString, type ByteString } from '../base/bytes.js';
import { MAX_RECORD_BYTES } from '../records/limits.js';
import { atLevel, candidatesOf, common, holds, type Candidate } from '../index/lists.js';
import type { DataFile } from './data-file.js';
import { bestFirst, type Database } from './database.js';
import { Hit } from './hit.js';
import type { Searcher } from './searcher.js';
import { Unindexed } from './unindexed.js';
import { V7Drops } from '../strict/drops.js';

const [FIRST_LIST, NEXT_LIST] = [new Int32Array(1 << 15), new Int32Array(1 << 15)];

export class Indexed implements Database {
  readonly name: string;
  private readonly files = new Map<string, DataFile>();
  private readonly gone = new Set<DataFile>();
  private firstTags?: Map<string, Tag>;
  private changed?: Map<string, Unindexed>;
  private keyFile?: DataFile;

  /** Tags are followed from `folder`. */
  constructor(
    private readonly searcher: Searcher,
    readonly index: IndexReader,
    private readonly folder: string,
  ) {
    this.name = index.base;
  }

  recordFiles(): Map<string, DataFile> {
    const present = this.dataTags().filter(
      ({ file, span }) => span && this.fileOf(file).info?.kind === 'file',
    );
    return new Map(present.map(({ file }) => [file, this.fileOf(file)]));
  }

  search(keys: readonly ByteString[]): Hit[] {
    const { run, settings } = this.searcher;
    if (run.keeps('key-matching')) return new V7Drops(this.searcher, this.index, this.folder).search(keys);
    const distinct = [...new Set(keys)];
    const slots = distinct.map((key) => this.slotOf(key));
    const drops = this.tagged(this.limited(this.candidatesIn(slots, settings.missing)));
    const changed = this.changedFiles();
    const needed = Math.max(distinct.length - (settings.missing ?? 0), 1);
    const hits = new Map<string, Hit>();
    for (const { posting, level, tag } of drops) {
      if (changed.has(tag.file)) continue;
      const hit = this.hitOf(tag);
      if (this.isGone(hit)) continue;
      const posted =
        level === distinct.length
          ? distinct
          : distinct.filter((_, at) => holds(this.index.list(slots[at]), posting));
      hit.level = settings.keepFalseDrops ? level : this.keysHeld(hit, posted);
      if (hit.level >= needed && !hits.has(hit.place)) hits.set(hit.place, hit);
    }
    return bestFirst(
      this.inFileOrder(
        [...hits.values()],
        [...changed.values()].flatMap((file) => file.search(keys)),
      ),
    );
  }

  /** The candidates for some keys, false drops included, for a dialect that has its own check. Changed files are left out. */
  candidates(keys: readonly ByteString[]): Hit[] {
    const drops = this.tagged(this.candidatesIn(keys.map((key) => this.slotOf(key))));
    return drops.filter(({ tag }) => !this.changedFiles().has(tag.file)).map(({ tag }) => this.hitOf(tag));
  }

  /** The data files that are newer than the index, each searched as it is now. */
  changedFiles(): Map<string, Unindexed> {
    if (this.changed) return this.changed;
    const { run, settings } = this.searcher;
    const changed = settings.deliver
      ? []
      : this.dataTags().filter(({ file }) => this.isNewer(this.fileOf(file)));
    // Copying a folder can leave its data a moment newer than its index. That needs no warning.
    if (changed.some(({ file }) => this.isNewer(this.fileOf(file), settings.trustIndex ? 0 : 1))) {
      const what = `${changed[0].file}${changed.length > 1 ? ` and ${grouped(changed.length - 1)} more` : ''}`;
      const effect = settings.trustIndex ? 'so answers may be wrong' : 'which is searched as it is now';
      run.advise(`the index ${this.name} is older than ${what}, ${effect}; make the index again`);
    }
    const rescan = ({ file, span }: Tag): Unindexed =>
      new Unindexed(this.searcher, this.fileOf(file), file, this.folder, !span);
    return (this.changed = new Map(settings.trustIndex ? [] : changed.map((tag) => [tag.file, rescan(tag)])));
  }

  private isNewer({ info }: DataFile, bySeconds = 0): boolean {
    return (
      info?.kind === 'file' && info.mtime > this.index.mtime && info.mtime - this.index.mtime >= bySeconds
    );
  }

  private knownFiles(): Map<string, Tag> {
    return (this.firstTags ??= new Map(dataFilesOf(this.index).map((tag) => [tag.file, tag])));
  }

  private dataTags(): Tag[] {
    return [...this.knownFiles().values()];
  }

  /** Reads the candidates' tags. Appending can hide a file between two runs of another's tags; once seen, it is checked like the rest. */
  private tagged(candidates: readonly Candidate[]): (Candidate & { tag: Tag })[] {
    const known = this.knownFiles();
    return candidates.map(({ posting, level }) => {
      const tag = parseTag(this.index.tagLine(posting));
      if (!known.has(tag.file)) {
        known.set(tag.file, tag);
        this.changed = undefined;
      }
      return { posting, level, tag };
    });
  }

  private slotOf(key: ByteString): number {
    const slot = slotOf(key, this.index.slots);
    this.searcher.settings.onKey?.(key, slot, this.index.list(slot).length);
    return slot;
  }

  /** The rarest lists first. Once a candidate or two are left, a glimpse of each longer list usually confirms them. */
  private candidatesIn(slots: readonly number[], missing = 0): Candidate[] {
    const { index } = this;
    if (missing > 0 || slots.length === 0)
      return candidatesOf(
        slots.map((slot) => index.list(slot)),
        missing,
      );
    const [rarest, ...others] = slots.toSorted((a, b) => index.room(a) - index.room(b));
    let postings = index.passingList(rarest, FIRST_LIST);
    for (const slot of others) {
      const isConfirmed = postings.length <= 2 && postings.every((posting) => index.glimpse(slot, posting));
      if (!isConfirmed) postings = common(postings, index.passingList(slot, NEXT_LIST));
    }
    return atLevel(postings, slots.length);
  }

  private limited(candidates: Candidate[]): Candidate[] {
    const { listLength = Infinity } = this.searcher.settings;
    if (candidates.length <= listLength) return candidates;
    this.searcher.run.advise(
      `-l keeps only ${grouped(listLength)} of ${grouped(candidates.length)} candidates`,
    );
    return candidates.slice(0, listLength);
  }

  /** A tag leads from the index's folder. If nothing is there, the folder has moved or the index was made from outside it. */
  private fileOf(name: string): DataFile {
    let file = this.files.get(name);
    if (file) return file;
    const { dataFiles } = this.searcher;
    file = dataFiles.get(within(this.folder, name));
    const names = name.split('/');
    const isTail = (at: number): boolean => at > 0 && names[at] !== '';
    for (let at = 0; !file.info && at < names.length; at++) {
      const moved = isTail(at) ? dataFiles.get(within(this.folder, names.slice(at).join('/'))) : undefined;
      if (moved?.info && (name.startsWith('/') || names[at - 1] === nameOf(this.folder))) file = moved;
    }
    this.files.set(name, file);
    return file;
  }

  private hitOf(tag: Tag): Hit {
    const { deliver } = this.searcher.settings;
    const file = this.fileOf(tag.file);
    return new Hit(tag, file, () =>
      deliver ? toByteString(deliver(formatTag(tag))) : this.textOf(tag, file),
    );
  }

  private whyGone(tag: Tag, file: DataFile): string {
    const { tags } = this.index.paths;
    if (tag.file === '') return `${tags}: its tags name no file; give mkey files, not standard input`;
    return `${file.path}: no such file, though ${tags} points into it`;
  }

  /** A missing data file fails the run, but the others are still searched. With a key file or -a, the tag alone is an answer. */
  private isGone({ tag, file }: Hit): boolean {
    const { run, settings } = this.searcher;
    if ((file.info && tag.file !== '') || tag.keys || settings.deliver || settings.keepFalseDrops)
      return false;
    if (!this.gone.has(file)) run.diagnostics.fail(this.whyGone(tag, file));
    this.gone.add(file);
    return true;
  }

  private textOf(tag: Tag, file: DataFile): ByteString {
    const { tags } = this.index.paths;
    if (!file.info) throw new V7ReferError('NOT_FOUND', this.whyGone(tag, file));
    if (tag.span && tag.span.start + tag.span.length > file.info.size && !this.searcher.settings.trustIndex) {
      throw new V7ReferError(
        'BAD_INDEX',
        `${tags}: ${formatTag(tag)} is past the end of ${file.path}; make the index again`,
      );
    }
    return file.text(tag.span);
  }

  /** How many of the keys an item really has: by its line in the key file or, as in V7, anywhere in its text. */
  private keysHeld(hit: Hit, keys: readonly ByteString[]): number {
    const keyFile = hit.tag.keys && (this.keyFile ??= this.searcher.dataFiles.get(this.index.paths.keys));
    if (hit.tag.keys && keyFile?.info) {
      const own = new Set(toByteString(keyFile.bytes(hit.tag.keys)).split(/\s+/));
      return keys.filter((key) => own.has(key)).length;
    }
    const isHuge = !hit.tag.span && (hit.file.info?.size ?? 0) > MAX_RECORD_BYTES;
    const text = lowerAscii(isHuge ? hit.file.text({ start: 0, length: MAX_RECORD_BYTES }) : hit.text);
    return keys.filter((key) => text.includes(key)).length;
  }

  private inFileOrder(hits: Hit[], fromChanged: Hit[]): Hit[] {
    if (fromChanged.length === 0) return hits;
    const ranks = new Map(this.dataTags().map(({ file }, rank) => [file, rank]));
    return hits
      .concat(fromChanged)
      .sort((a, b) => (ranks.get(a.tag.file) ?? 0) - (ranks.get(b.tag.file) ?? 0));
  }
}
