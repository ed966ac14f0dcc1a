/** Splits the text between .R1 and .R2 into commands, and each command into words. */
import type { ByteString } from '../../../base/bytes.js';

export interface CommandLine {
  /** Counted from 0, at the start of the text. */
  readonly line: number;
  readonly words: readonly ByteString[];
}

class Reader {
  line = 0;
  private at = 0;

  constructor(private readonly text: ByteString) {}

  /** The next character, or nothing at the end. A backslash before a newline hides both. */
  peek(): string {
    for (; this.text.startsWith('\\\n', this.at); this.at += 2) this.line++;
    return this.text.charAt(this.at);
  }

  take(): string {
    const character = this.peek();
    this.at++;
    if (character === '\n') this.line++;
    return character;
  }

  takeUntil(stops: string): ByteString {
    let taken = '';
    while (!stops.includes(this.peek())) taken += this.take();
    return taken;
  }

  /** A comment cannot be continued. */
  skipComment(): void {
    const end = this.text.indexOf('\n', this.at);
    this.at = end < 0 ? this.text.length : end;
  }

  /** Takes a word that starts with a quote. Two quotes stand for one, and the end of the line ends it too. */
  takeQuoted(): ByteString {
    const pieces: ByteString[] = [];
    do {
      this.take();
      pieces.push(this.takeUntil('"\n'));
      if (this.peek() === '"') this.take();
    } while (this.peek() === '"');
    return pieces.join('"');
  }
}

export function* commandsIn(text: ByteString): Generator<CommandLine> {
  const reader = new Reader(text);
  while (reader.peek() !== '') {
    const { line } = reader;
    const words: ByteString[] = [];
    for (let next; !';\n'.includes((next = reader.peek()));) {
      if (next === ' ' || next === '\t') reader.take();
      else if (next === '#') reader.skipComment();
      else words.push(next === '"' ? reader.takeQuoted() : reader.takeUntil(' \t\n#;'));
    }
    reader.take();
    if (words.length > 0) yield { line, words };
  }
}
