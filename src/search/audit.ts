/** Whether an index still describes a data file. The clock cannot tell: a file that is moved or restored keeps an old time. */
import type { ByteString } from '../base/bytes.js';
import { holds, listSpaces } from '../index/lists.js';
import type { StoredIndex } from '../index/stored.js';
import { plainLines } from '../records/decode.js';
import { transcode } from '../records/encoding.js';
import { fieldsOf } from '../records/fields.js';
import { piecesIn } from '../records/words.js';
import type { DataFile } from './data-file.js';

export interface Finding {
  /**
   * `sound`: it leads to every ordinary record by every key. `partial`: it was made with other flags, or of whole
   * files. `grown`: the file has records that it lacks. `changed`: the file is not what it says.
   */
  readonly state: 'sound' | 'partial' | 'grown' | 'changed';
  /** What shows the last two. */
  readonly evidence?: string;
}

/** Finding every slot that an item is in takes a pass over the whole index. */
const MOST_DOUBTS = 16;
const [FEW_ITEMS, LARGE_BYTES] = [16, 1 << 20];
/** More than this between two records is taken for text without being read. */
const GAP_BYTES = 1 << 16;

/** The keys that the index is sure to have made of a record. */
function sureKeys(index: StoredIndex, record: ByteString): string[] {
  const end = record.length > index.keyedBytes ? record.lastIndexOf('\n', index.keyedBytes) + 1 : undefined;
  // A title above the fields is read as one more.
  const fields = fieldsOf(`%T\n${record.slice(0, end)}`, '%.');
  const keyed = fields.flatMap(({ letter, lines }) => (index.recipe.ignore.includes(letter) ? [] : lines));
  return piecesIn(keyed.join(' ')).filter((piece) => index.keeps(piece));
}

/** Whether an item is posted in a slot to which none of its words goes, whatever the flags were. */
function hasStrayPosting(index: StoredIndex, posting: number, record: ByteString): boolean {
  const own = new Set(piecesIn(`${record}\n${record.replace(/^%./gm, '')}`).map((key) => index.slotOf(key)));
  for (let slot = 0; slot < index.slots; slot++)
    if (!own.has(slot) && holds(index.list(slot), posting)) return true;
  return false;
}

/** Compares up to about `most` of a file's items with their records. `name` is the index's for the file. */
export function audit(index: StoredIndex, name: string, file: DataFile, most: number): Finding {
  const textOf = (bytes: Buffer): ByteString => plainLines(transcode(bytes, file.encoding));
  const hasKeys = (start: number, end: number): boolean => {
    if (end <= start || end - start > GAP_BYTES) return end > start;
    const records = textOf(file.bytes({ start, length: end - start })).split(/\n\s*\n/);
    return records.some((record) => sureKeys(index, record).length > 0);
  };
  const { items, isAll } = index.itemsOf(name, most);
  // A few items of a large file have long lists, and seldom need one twice.
  const [space] = file.size > LARGE_BYTES && items.length < FEW_ITEMS ? listSpaces() : [];
  let [covered, doubts] = [0, 0];
  let gap: number | undefined;
  for (const { posting, span } of items) {
    if (!span) return { state: 'partial' };
    const record = file.recordAt(span);
    if (!record) return { state: 'changed', evidence: `the tag for byte ${span.start} fits no record` };
    if (isAll && hasKeys(covered, record.start)) gap ??= covered;
    covered = Math.max(covered, record.start + record.length);
    const text = textOf(record.bytes);
    const isPosted = (key: string): boolean => holds(index.list(index.slotOf(key), space), posting);
    if (doubts === MOST_DOUBTS || sureKeys(index, text).every(isPosted)) continue;
    doubts++;
    if (hasStrayPosting(index, posting, text))
      return { state: 'changed', evidence: `the record at byte ${span.start} has other words` };
  }
  if (hasKeys(covered, file.size)) gap ??= covered;
  if (gap !== undefined) return { state: 'grown', evidence: `the record at byte ${gap} is not indexed` };
  return { state: doubts > 0 ? 'partial' : 'sound' };
}
