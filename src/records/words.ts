/** Words without their case and accents, so that Gödel, GODEL and a decomposed Gödel are one. */
import { isAscii, lowerAscii, type ByteString } from '../base/bytes.js';
import { plainText } from './escapes.js';

/** Letters that Unicode does not take apart. */
const PLAIN: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
  ħ: 'h',
  ŧ: 't',
  ȝ: 'y',
  ς: 'σ',
};

export function withoutAccents(text: string): string {
  if (isAscii(text)) return text;
  const bare = text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');
  return bare.replace(/[^\0-\x7f]/g, (letter) => {
    const plain = PLAIN[letter.toLowerCase()];
    if (plain === undefined) return letter;
    return letter === letter.toLowerCase() ? plain : plain[0].toUpperCase() + plain.slice(1);
  });
}

export function fold(text: string): string {
  return isAscii(text) ? text.toLowerCase() : withoutAccents(text.toLowerCase()).toLowerCase();
}

/** The runs of letters and digits of any script, however they are spelt. Bell Labs put `\&` inside a word to hide it from a search. */
export function wordsOf(bytes: ByteString): string[] {
  const text = plainText(bytes.replaceAll('\\&', ' '));
  // The second pattern takes a millisecond to compile.
  return text.match(isAscii(text) ? /[A-Za-z0-9]+/g : /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? [];
}

/** The runs of ASCII letters and digits, in lower case: all that the originals see of words. */
export function piecesIn(bytes: ByteString): string[] {
  return lowerAscii(bytes).match(/[a-z0-9]+/g) ?? [];
}
