/** What counts as one character in a field: a byte, a UTF-8 sequence, or a troff escape such as \('e. */
import { decodeText, encodeText, type ByteString } from '../../../base/bytes.js';

export type GlyphKind = 'upper' | 'lower' | 'digit' | 'accent' | 'space' | 'hyphen' | 'dash' | 'other';

export interface Glyph {
  readonly text: ByteString;
  readonly kind: GlyphKind;
  /** What it adds to a sort key. */
  readonly key: ByteString;
  /** The capital of a small letter, or the small form of a capital. */
  readonly otherCase?: ByteString;
}

const CHARACTER =
  '(?:[\\xc2-\\xdf][\\x80-\\xbf]|[\\xe0-\\xef][\\x80-\\xbf]{2}|[\\xf0-\\xf4][\\x80-\\xbf]{3}|[^])';
const NAME = `(?:\\(${CHARACTER}{0,2}|\\[[^\\]]*\\]?|${CHARACTER})`;
const GLYPH = new RegExp(`\\\\[*f]${NAME}|\\\\${NAME}|${CHARACTER}`, 'g');

/** Thorn sorts after z. */
const THORN = '{';
/** The sort keys of the Latin-1 capitals from 0xc0 on. The multiplication sign has none. */
const LATIN_1_KEYS = `a a a a a a ae c e e e e i i i i d n o o o o o  o u u u u y ${THORN}`.split(' ');

function knownGlyphs(): Map<ByteString, Glyph> {
  const table = new Map<ByteString, Glyph>();
  const add = (text: ByteString, kind: GlyphKind, key = '', otherCase?: ByteString): void =>
    void table.set(text, { text, kind, key, otherCase });
  const letter = (small: ByteString, capital: ByteString, key: ByteString): void => {
    add(small, 'lower', key, capital);
    add(capital, 'upper', key, small);
  };
  for (const c of 'abcdefghijklmnopqrstuvwxyz') letter(c, c.toUpperCase(), c);
  for (const c of '0123456789') add(c, 'digit', c);
  for (const c of [' ', '\n', '\\ ']) add(c, 'space');
  add('-', 'hyphen');
  LATIN_1_KEYS.forEach((key, i) => {
    if (key) letter(String.fromCharCode(0xe0 + i), String.fromCharCode(0xc0 + i), key);
  });
  add('\xdf', 'lower', 'ss', 'SS');
  add('\xff', 'lower', 'y', 'Y');

  for (const bracketed of [false, true]) {
    const spell = (name: string): string => (bracketed ? `[${name}]` : name.length === 2 ? `(${name}` : name);
    const special = (name: string): ByteString => `\\${spell(name)}`;
    const string = (name: string): ByteString => `\\*${spell(name)}`;
    const vowels = [..."':^`~"].flatMap((accent) => [...'aeiouy'].map((vowel) => accent + vowel));
    for (const name of [...vowels, '~n', ',c', '-d', '/l', '/o', 'oa', 'vs', 'vz']) {
      letter(special(name), special(name[0] + name[1].toUpperCase()), name[1]);
    }
    for (const name of ['ae', 'oe', 'ij']) letter(special(name), special(name.toUpperCase()), name);
    letter(special('Tp'), special('TP'), THORN);
    add(special('Sd'), 'lower', 'd', special('-D'));
    add(special('ss'), 'lower', 'ss', 'SS');
    add(special('hy'), 'hyphen');
    add(special('en'), 'dash');

    for (const accent of "'`^,:~v_o./;") add(string(accent), 'accent');
    letter(string('ae'), string('Ae'), 'ae');
    letter(string('oe'), string('Oe'), 'oe');
    letter(string('d-'), string('D-'), 'd');
    letter(string('th'), string('Th'), THORN);
  }
  add('\\*3', 'lower', 'y', 'Y');
  add('\\*8', 'lower', 'ss', 'SS');
  add('\\*q', 'lower', 'o', 'O');
  return table;
}

function kindOf(character: string): GlyphKind {
  if (/\p{M}/u.test(character)) return 'accent';
  if (/\p{Ll}/u.test(character)) return 'lower';
  return /\p{L}/u.test(character) ? 'upper' : 'other';
}

/** Letters that Unicode does not take apart into a plain letter and an accent. */
const UNDIVIDED: Readonly<Record<string, string>> = { đ: 'd', ħ: 'h', ı: 'i', ł: 'l', œ: 'oe', ŧ: 't' };

export class Alphabet {
  private readonly glyphs = knownGlyphs();

  /**
   * GNU refer takes the first byte of a UTF-8 sequence for a Latin-1 letter. Unless `unicode` is set,
   * its sort keys and capitals are kept; either way a character is never cut in two.
   */
  constructor(private readonly unicode: boolean) {}

  split(text: ByteString): Glyph[] {
    return (text.match(GLYPH) ?? []).map((spelling) => this.glyphs.get(spelling) ?? this.learn(spelling));
  }

  private learn(text: ByteString): Glyph {
    const glyph: Glyph =
      text.length > 1 && text >= '\xc2' ? this.wide(text) : { text, kind: 'other', key: '' };
    this.glyphs.set(text, glyph);
    return glyph;
  }

  private wide(text: ByteString): Glyph {
    const character = decodeText(text);
    const kind = kindOf(character);
    const otherCase = encodeText(kind === 'lower' ? character.toUpperCase() : character.toLowerCase());
    if (!this.unicode) {
      const key = this.glyphs.get(text[0])?.key ?? '';
      return { text, kind, key, otherCase: kind === 'lower' && text.length === 2 ? undefined : otherCase };
    }
    if (kind === 'upper' || kind === 'lower') return { text, kind, key: this.plain(character), otherCase };
    return { text, kind: character === '–' ? 'dash' : character === '‐' ? 'hyphen' : kind, key: '' };
  }

  /** The sort key of a letter: its small form without accents. */
  private plain(letter: string): ByteString {
    return [...letter.normalize('NFKD').toLowerCase().replace(/\p{M}/gu, '')]
      .map((c) => UNDIVIDED[c] ?? this.glyphs.get(c)?.key ?? encodeText(c))
      .join('');
  }
}

export function spelling(glyphs: readonly Glyph[]): ByteString {
  let text = '';
  for (const glyph of glyphs) text += glyph.text;
  return text;
}
