/** Words without their case and accents, so that Gödel, GODEL and a decomposed Gödel are one. */
import { isAscii } from '../base/bytes.js';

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
  return withoutAccents(text.toLowerCase()).toLowerCase();
}

/** The runs of letters and digits of any script. */
export function wordsOf(text: string): string[] {
  // The second pattern takes a millisecond to compile.
  return text.match(isAscii(text) ? /[A-Za-z0-9]+/g : /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? [];
}
