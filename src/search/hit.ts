import type { Tag } from '../index/lesk/tag.js';
import type { ByteString } from '../base/bytes.js';
import { tidy } from '../records/decoder.js';
import { guessText } from '../records/encoding.js';
import { fieldValues } from '../records/records.js';
import type { DataFile } from './data-file.js';

/** An item that a search has found. */
export class Hit {
  /** How many of the query's keys it has. */
  level = 0;
  /** Whether it came from V7's listing of an unindexed file. */
  listed = false;
  /** Its tag as V7 holds it, under --strict. */
  v7Line?: ByteString;
  private known?: ByteString;

  constructor(
    readonly tag: Tag,
    readonly file: DataFile,
    private readonly deliver: () => ByteString = () => file.text(tag.span),
  ) {}

  /** The item as hunt prints it. */
  get text(): ByteString {
    return (this.known ??= this.deliver());
  }

  /** The item as a clean file would hold it. */
  get record(): ByteString {
    return tidy(this.text);
  }

  /** Its file and place, which no other item shares. */
  get place(): string {
    const { span } = this.tag;
    return span ? `${this.file.path}:${span.start},${span.length}` : this.file.path;
  }

  /** One line by which a person would know it. */
  describe(): string {
    const { record } = this;
    const first = (letters: string): ByteString | undefined =>
      [...letters].flatMap((letter) => fieldValues(record, letter))[0];
    const parts = [first('AQE'), first('TB'), first('D')].filter(Boolean);
    const words = guessText(parts.length > 0 ? parts.join(', ') : record.split('\n', 1)[0]);
    return `${words.length > 100 ? `${words.slice(0, 97)}...` : words} (${this.place})`;
  }
}
