/** The words that stand for a reference: in its label, and in the key by which a list is sorted. */
import type { FieldLine } from '../v7/fields.js';
import type { Letters } from '../v7/letters.js';
import type { Names } from '../v7/names.js';
import { encodeText, type ByteString } from '../../base/bytes.js';
import { isPerson } from './names.js';
import type { UtroffStyle } from './style.js';

const TITLE_LENGTH = 17;
const ISO_LENGTH = 37;
const ARTICLES = /^(A )?(An )?(The )?/;

/** The fields of ISO 690's order for an article, a part of a book, and anything else. */
const ISO_ORDERS: Readonly<Record<string, string>> = { J: 'QA+TSVJ', B: 'QA+TE+SVB', '': 'QA+E+SVT' };

function stringFields(lines: readonly FieldLine[], letters: string): FieldLine[] {
  return lines.filter(({ letter, isMacro }) => letter !== undefined && !isMacro && letters.includes(letter));
}

function textOf({ value }: FieldLine): ByteString {
  return value.replace(/^[ \t]+/, '');
}

export class Keys {
  constructor(
    private readonly names: Names,
    private readonly letters: Letters,
  ) {}

  /** For the first field with this letter: a surname, the start of a title, all of a label, or the last word. */
  word(lines: readonly FieldLine[], letter: string): ByteString {
    const [line] = stringFields(lines, letter);
    return line ? this.wordOf(line, letter) : '';
  }

  sortKey(lines: readonly FieldLine[], { iso690, sort = '' }: UtroffStyle): ByteString {
    const order = iso690 ? ISO_ORDERS[stringFields(lines, 'JB').at(-1)?.letter ?? ''] : encodeText(sort);
    let key = '';
    for (const [, letter, count] of order.matchAll(/([^\d+])(\+|\d*)/g)) {
      const used = stringFields(lines, letter).slice(0, count === '+' ? undefined : Number(count) || 1);
      for (const line of used) key += `${this.sortWord(line, letter, iso690)}-`;
    }
    return key;
  }

  private sortWord(line: FieldLine, letter: string, iso690 = false): ByteString {
    if (isPerson(letter)) return this.names.sortWord(line, 'A');
    if (iso690) return this.start(textOf(line), ISO_LENGTH);
    return this.wordOf(line, letter).replace(/^(a|an|the) /i, '');
  }

  private wordOf(line: FieldLine, letter: string): ByteString {
    if (letter === 'L') return textOf(line);
    if (letter === 'T' || letter === 'J') return this.start(textOf(line).replace(ARTICLES, ''), TITLE_LENGTH);
    return this.names.keyWord(line, isPerson(letter) ? 'A' : letter);
  }

  private start(text: ByteString, length: number): ByteString {
    return this.letters.first(text, length).replaceAll(' ', '-');
  }
}
