/** The labels of -l, -k and -S. */
import type { FieldLine } from '../v7/fields.js';
import { serialLetters } from '../v7/labels.js';
import type { Letters } from '../v7/letters.js';
import { encodeText, type ByteString } from '../../base/bytes.js';
import type { Keys } from './keys.js';
import type { UtroffStyle } from './style.js';

export class Labeller {
  private readonly uses = new Map<ByteString, number>();

  constructor(
    private readonly keys: Keys,
    private readonly letters: Letters,
    private readonly style: UtroffStyle,
  ) {}

  /** -l always adds a letter, -k in place of a final hyphen, and -S never. */
  label(lines: readonly FieldLine[]): ByteString {
    const { labels, science } = this.style;
    const field = labels?.field;
    const given = field === undefined ? '' : this.keys.word(lines, encodeText(field));
    const text = given || (science ? this.authorAndYear(lines) : this.abbreviation(lines));
    if (field !== undefined && !text.endsWith('-')) return text;
    const stem = field === undefined ? text : text.slice(0, -1);
    if (science) return stem;
    const uses = this.uses.get(stem) ?? 0;
    this.uses.set(stem, uses + 1);
    return stem + serialLetters(uses + 1);
  }

  private authorAndYear(lines: readonly FieldLine[]): ByteString {
    const [author, year] = [this.keys.word(lines, 'A'), this.keys.word(lines, 'D')];
    return author && year ? `${author}, ${year}` : author;
  }

  /** The editor's name is preferred to the author's, even for a part of a book. */
  private abbreviation(lines: readonly FieldLine[]): ByteString {
    const { nameLength, dateLength } = this.style.labels ?? {};
    const name = this.keys.word(lines, 'E') || this.keys.word(lines, 'A');
    const year = this.keys.word(lines, 'D');
    return (
      (nameLength ? this.letters.first(name, nameLength) : name) +
      (dateLength ? this.letters.last(year, dateLength) : year)
    );
  }
}
