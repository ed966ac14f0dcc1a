/** GNU's small capitals, and the first or last letters of a text. */
import type { ByteString } from '../../../base/bytes.js';
import { spelling, type Glyph } from '../../../records/letters.js';

/** Small letters become capitals two points smaller. An accent stays with the letter before it. */
export function smallCapitals(glyphs: readonly Glyph[]): ByteString {
  let result = '';
  let small = false;
  glyphs.forEach(({ text, kind, otherCase }, i) => {
    const capital = kind === 'lower' ? otherCase : undefined;
    const staysSmall = small && kind === 'accent' && glyphs[i - 1].kind === 'lower';
    if ((capital !== undefined || staysSmall) !== small) {
      small = !small;
      result += small ? '\\s-2' : '\\s+2';
    }
    result += capital ?? text;
  });
  return small ? `${result}\\s+2` : result;
}

function letterPositions(glyphs: readonly Glyph[]): number[] {
  return glyphs.flatMap(({ kind }, i) => (kind === 'upper' || kind === 'lower' || kind === 'digit' ? i : []));
}

/** The first `count` letters or digits, with their accents and nothing else. */
export function firstLetters(glyphs: readonly Glyph[], count: number): ByteString {
  const letters = letterPositions(glyphs);
  const wanted = new Set(letters);
  return spelling(
    glyphs.slice(0, letters[count]).filter(({ kind }, i) => wanted.has(i) || kind === 'accent'),
  );
}

export function lastLetters(glyphs: readonly Glyph[], count: number): ByteString {
  if (count === 0) return '';
  const letters = letterPositions(glyphs);
  return firstLetters(letters.length > count ? glyphs.slice(letters.at(-count)) : glyphs, count);
}
