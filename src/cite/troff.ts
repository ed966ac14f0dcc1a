/** The requests by which a reference is handed to a macro package. */
import type { ByteString } from '../base/bytes.js';
import type { Run } from '../system/run.js';

/** `value` starts with the blank after the name. troff drops one quote at the start of a string, so one that is meant is doubled. */
export function defineString(run: Run, name: string, value: ByteString): ByteString {
  return `.ds [${name}${run.keeps('opening-quote') ? value : value.replace(/^([ \t]*)"/, (_, blanks: string) => `${blanks || ' '}""`)}\n`;
}

export function register(name: string, value: boolean): ByteString {
  return `.nr [${name} ${Number(value)}\n`;
}

/** a, b, ... z, aa, ab, ... */
export function serialLetters(count: number): string {
  return count === 0
    ? ''
    : serialLetters(Math.floor((count - 1) / 26)) + String.fromCharCode(0x61 + ((count - 1) % 26));
}
