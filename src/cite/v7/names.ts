/** Authors' names, and the words by which a field is sorted or labelled. */
import type { Run } from '../../system/run.js';
import type { ByteString } from '../../base/bytes.js';
import { stringAt, type FieldLine } from './fields.js';
import type { Letters } from './letters.js';

const TITLE_KEY_LENGTH = 20;
const SUFFIX = /^(Jr|Sr|I+|IV|VI*|Esq|Ph\.? ?D|M\.?D|Inc|Ltd|Co|Corp|Eds?|Editors?)\b\.?$/;
/** The troff escapes whose names and arguments are not text. */
const ESCAPE = String.raw`\\(?:s[-+]?\d+|[fn*]?(?:\(..|\[[^\]]*\])|[fn*].|[hvw]'[^']*'|.)`;

/** The two parts of "Knuth, Donald E."; undefined for a name in the usual order, such as "A. D. Hall, Jr.". */
function invertedParts(run: Run, name: ByteString): [ByteString, ByteString] | undefined {
  const [, surname, given] = /^[ \t]*([^,.]+), +([A-Z\x80-\xff][^,]*)/.exec(name) ?? [];
  return given !== undefined && !SUFFIX.test(given) && run.mends('inverted-names')
    ? [surname, given]
    : undefined;
}

/** Where the blank before the last word of `text` is, looking no further back than `floor`. */
function lastBlank(text: ByteString, end: number, floor: number): number {
  return Math.max(text.lastIndexOf(' ', end), Math.min(floor, end));
}

export class Names {
  constructor(
    private readonly run: Run,
    private readonly letters: Letters,
  ) {}

  /** What stands for a field in a label: a title's start, an author's surname, the last word of anything else. */
  keyWord(line: FieldLine, letter: string): ByteString {
    return letter === 'T' || letter === 'J' ? this.titleStart(line) : this.lastWord(line, letter === 'A')[0];
  }

  /** The same for sorting, where an author's initials follow the surname. */
  sortWord(line: FieldLine, letter: string): ByteString {
    if (letter !== 'A') return this.keyWord(line, letter);
    const [surname, before] = this.lastWord(line, true);
    return surname + this.initials(before);
  }

  /** True for "Knuth, Donald", but not for "Hall, Jr.". */
  hasSurnameFirst(name: ByteString): boolean {
    return invertedParts(this.run, name) !== undefined;
  }

  /** " A. D. Hall, Jr." as " Hall, A. D. Jr.". */
  reversed(name: ByteString, asTyped: ByteString): ByteString {
    if (this.hasSurnameFirst(asTyped)) return name;
    let start = lastBlank(name, name.length, 0);
    let end = name.length;
    if (name[start - 1] === ',' || name[start - 1] === '(') {
      end = start - 1;
      start = lastBlank(name, end, 0);
    }
    return `${name.slice(start, end)},${name.slice(0, start)}${name.slice(end + 1)}`;
  }

  /** Capitals, with all but the first of each word two points smaller. */
  smallCapitals(text: ByteString): ByteString {
    const keepsEscapes = this.run.mends('capitals-in-escapes');
    const upper = this.run.keeps('accented-names')
      ? (word: string): string =>
          word.replace(/./gs, (byte) => String.fromCharCode(byte.charCodeAt(0) & ~0x20))
      : (word: string): string => word.toUpperCase();
    return this.letters.edit(text, (characters, letter) => {
      const pattern = new RegExp(`${keepsEscapes ? `${ESCAPE}|` : ''}(${letter})((?:${letter})*)`, 'gu');
      return characters.replace(pattern, (all, first?: string, rest?: string) =>
        first === undefined ? all : upper(first) + (rest ? `\\s-2${upper(rest)}\\s+2` : ''),
      );
    });
  }

  private titleStart({ memory, value }: FieldLine): ByteString {
    const title = this.run.keeps('empty-fields') ? stringAt(memory, 3) : value.replace(/^[ \t]+/, '');
    const bare = title.replace(/^(A )?(An )?(The )?/, '');
    const readable = this.run.keeps('accented-names') ? bare.replace(/[\x80-\xff].*/s, '') : bare;
    return this.letters.first(readable, TITLE_KEY_LENGTH).replaceAll(' ', '-');
  }

  /** A field's last word and what comes before it. For a name, a last word after a comma or in brackets is passed over. */
  private lastWord(line: FieldLine, isName: boolean): [ByteString, ByteString] {
    const memory = this.run.keeps('empty-fields') ? line.memory : this.inUsualOrder(line, isName);
    const end = memory.includes('\0', 2) ? memory.indexOf('\0', 2) : memory.length;
    let blank = lastBlank(memory, end, 2);
    if (!isName || (memory[blank - 1] !== ',' && memory[blank + 1] !== '(')) {
      return [stringAt(memory, blank + 1), memory.slice(2, blank)];
    }
    blank = lastBlank(memory, blank - 1, 2);
    return [/^[^, \0]*/.exec(memory.slice(blank + 1))?.[0] ?? '', memory.slice(2, blank)];
  }

  /** V7 already finds the surname in "Knuth, Donald", as it does in "Hall, Jr.", but not in "Knuth, Donald E.". */
  private inUsualOrder({ text, value }: FieldLine, isName: boolean): ByteString {
    const [surname, given] = (isName && invertedParts(this.run, value)) || [];
    if (given?.includes(' ')) return `${text.slice(0, 2)} ${given} ${surname}`;
    return /^[ \t]/.test(value) ? text : `${text.slice(0, 2)} ${value}`;
  }

  /** " A. M." as ".A.M.": the first letter of each word, and a full stop for each gap. */
  private initials(names: ByteString): ByteString {
    return this.letters.edit(names, (text, letter) =>
      text.replace(
        new RegExp(`(${letter})(?:${letter})*|(?:(?!${letter}).)+`, 'gsu'),
        (_, first: string | undefined, at: number) => (first === undefined ? '.' : at === 0 ? '' : first),
      ),
    );
  }
}
