/** The lines of a reference, and which of them start fields. */
import type { Run } from '../../system/run.js';
import type { ByteString } from '../../base/bytes.js';

export interface FieldLine {
  /** Empty for a blank line. */
  readonly text: ByteString;
  /** Undefined for a line that continues a field. */
  readonly letter?: string;
  /** `%%M`: the field becomes a macro, not a string. */
  readonly isMacro: boolean;
  /** What follows the key letter, with its blank; a whole line that continues a field. */
  readonly value: ByteString;
  /** The line, a NUL, and the next line: V7 reads on into that when a field is empty. */
  readonly memory: ByteString;
}

function isControl(character: string | undefined): boolean {
  return character === '%' || character === '.';
}

/** The C string that starts at `at`. */
export function stringAt(memory: ByteString, at: number): ByteString {
  const end = memory.indexOf('\0', at);
  return memory.slice(at, end < 0 ? undefined : end);
}

/** The lines of `text` that end in a newline. */
export function parseFields(run: Run, text: ByteString): FieldLine[] {
  const lines: FieldLine[] = [];
  if (text === '') return lines;
  const texts = text.split('\n');
  const readsOn = run.keeps('empty-fields');
  let inMacro = false;
  for (let at = 0; at < texts.length - 1; at++) {
    const text = texts[at];
    const memory = readsOn ? `${text}\0${texts[at + 1]}\0` : text;
    if (!isControl(text[0]) || (inMacro && /^\.(?![[\]])/.test(text) && run.mends('macro-requests'))) {
      lines.push({ text, letter: undefined, isMacro: false, value: text, memory });
      continue;
    }
    const isMacro = isControl(text[1]);
    const start = isMacro ? 3 : 2;
    const letter = memory[start - 1];
    if (letter === undefined) continue;
    lines.push({
      text,
      letter,
      isMacro,
      value: readsOn ? stringAt(memory, start) : text.slice(start),
      memory,
    });
    inMacro = isMacro && text.startsWith('%%');
  }
  return lines;
}

/** Whether a line is a string field with this letter. V7 looks only at its second byte, even if it continues a field. */
export function isField(run: Run, line: FieldLine, letter: string): boolean {
  return run.keeps('second-byte') ? line.memory[1] === letter : line.letter === letter && !line.isMacro;
}
