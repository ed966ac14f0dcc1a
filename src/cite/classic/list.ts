/** The references that -e and -s collect for $LIST$. */
import type { Run } from '../../system/run.js';
import type { ByteString } from '../../base/bytes.js';
import { sortOrder } from '../v7/sort-key.js';
import { pendingNumber, withNumbers } from './page.js';

const V7_REFERENCES = 200;
const V7_TAG_BYTES = 2000;
/** Past this much, V7's sort merges through files, and cuts each reference at this length. */
const V7_SORT_BYTES = 25800;
const V7_SORT_LINE_BYTES = 512;

interface Entry {
  readonly number: number;
  readonly key?: ByteString;
  readonly strings: string;
}

export class ReferenceList {
  hasBeenPrinted = false;
  private entries: Entry[] = [];
  /** The number of each collected reference, by its place in its bibliography. */
  private readonly numbers = new Map<string, number>();
  private readonly finalNumbers = new Map<number, number>();
  private v7TagBytes = 0;

  constructor(private readonly run: Run) {}

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  /** The number under which this record has been collected; if it has not, it is known as `next` from now on. */
  numberOf(identity: string, next: number): number {
    const known = this.numbers.get(identity);
    if (known !== undefined) return known;
    if (this.run.keeps('collection-limit')) {
      if (next > V7_REFERENCES) this.run.errorAsV7(`too many references (${next - 1}) for table`);
      if ((this.v7TagBytes += identity.length + 1) > V7_TAG_BYTES)
        this.run.errorAsV7(`reftext too big (${this.v7TagBytes})`);
    }
    this.numbers.set(identity, next);
    return next;
  }

  add(entry: Entry): void {
    if (this.run.keeps('control-characters') && /[\0\x02\x03]/.test(entry.strings)) {
      this.run.stop("a collected reference holds a control character that V7's refer uses as its own mark");
    }
    this.entries.push(entry);
  }

  /** What a reference is called once its list has been sorted. */
  finalNumber = (number: number): number => this.finalNumbers.get(number) ?? 0;

  /** The list, which then starts afresh. Equal keys are ordered by their numbers as text, so 10 comes before 2. */
  print(): ByteString {
    const first = this.entries[0]?.number;
    const ordered = this.entries
      .map((entry) => ({
        ...entry,
        order: entry.key === undefined ? '' : sortOrder(this.run, `${entry.key}\x03${entry.number}\x03`),
      }))
      .sort((a, b) => (a.order < b.order ? -1 : a.order > b.order ? 1 : 0));
    ordered.forEach(({ number }, at) => this.finalNumbers.set(number, first + at));
    const texts = ordered.map(
      ({ key, number, strings }) =>
        (key === undefined ? '' : `.\\"${key}${pendingNumber(number)}\n`) + strings,
    );
    const isCut =
      texts.join('').length > V7_SORT_BYTES && texts.some(({ length }) => length > V7_SORT_LINE_BYTES);
    if (isCut && ordered[0].key !== undefined && this.run.keeps('collection-limit')) {
      this.run.stop(`in so long a list, V7's sort cuts a reference short at ${V7_SORT_LINE_BYTES} bytes`);
    }
    this.entries = [];
    this.hasBeenPrinted = true;
    if (this.run.mends('second-list')) this.numbers.clear();
    return `.]<\n${withNumbers(texts.join(''), this.finalNumber)}.]>\n`;
  }
}
