/** A field as the letters that it prints. One may be a byte, a UTF-8 sequence, or an escape such as \('e. */
import { decodeText, encodeText, isAscii, type ByteString } from '../base/bytes.js';
import { CHARACTER, ESCAPE, meaningOf, respelt } from './escapes.js';
import { fold, withoutAccents } from './words.js';

export type GlyphKind = 'upper' | 'lower' | 'digit' | 'accent' | 'space' | 'hyphen' | 'dash' | 'other';

export interface Glyph {
  readonly text: ByteString;
  readonly kind: GlyphKind;
  /** A letter or a digit without its case and accents, as it sorts; otherwise nothing. */
  readonly key: ByteString;
  /** The capital of a small letter, or the small form of a capital. */
  readonly otherCase?: ByteString;
}

function kindOfCharacter(character: string): GlyphKind {
  if (/^[-‐]$/.test(character)) return 'hyphen';
  if (character === '–') return 'dash';
  if (/^\d$/.test(character)) return 'digit';
  if (isAscii(character))
    return /[a-z]/.test(character) ? 'lower' : /[A-Z]/.test(character) ? 'upper' : 'other';
  if (/^\p{M}/u.test(character)) return 'accent';
  return /\p{Ll}/u.test(character) ? 'lower' : /\p{L}/u.test(character) ? 'upper' : 'other';
}

export function isLetter({ kind }: Pick<Glyph, 'kind'>): boolean {
  return kind === 'upper' || kind === 'lower';
}

/** A dialect that knows fewer letters, or sorts them in its own way, overrides `read`. */
export class Alphabet {
  private readonly glyphs = new Map<ByteString, Glyph>();

  constructor(private readonly pattern = new RegExp(`${ESCAPE}|${CHARACTER}`, 'g')) {}

  split(text: ByteString): Glyph[] {
    return (text.match(this.pattern) ?? []).map((spelling) => {
      const glyph = this.glyphs.get(spelling) ?? this.read(spelling);
      this.glyphs.set(spelling, glyph);
      return glyph;
    });
  }

  /** A lone byte above 127 is Latin-1, which has been passed through. */
  protected read(text: ByteString): Glyph {
    if (/^( |\n|\\ )$/.test(text)) return { text, kind: 'space', key: '' };
    const isEscape = text[0] === '\\';
    const character = isEscape ? meaningOf(text) : text.length === 1 ? text : decodeText(text);
    const kind = kindOfCharacter(character);
    if (!isLetter({ kind })) return { text, kind, key: kind === 'digit' ? character : '' };
    const other = kind === 'lower' ? character.toUpperCase() : character.toLowerCase();
    const spelt = isEscape
      ? respelt(text, other)
      : text.length > 1
        ? encodeText(other)
        : other <= '\xff'
          ? other
          : undefined;
    return {
      text,
      kind,
      key: encodeText(fold(character)),
      otherCase: spelt ?? encodeText(withoutAccents(other)),
    };
  }
}

export function spelling(glyphs: readonly Glyph[]): ByteString {
  let text = '';
  for (const glyph of glyphs) text += glyph.text;
  return text;
}

/** The text with its letters of one case changed to the other. */
export function recased(glyphs: readonly Glyph[], from: 'upper' | 'lower'): ByteString {
  return glyphs.map(({ text, kind, otherCase }) => (kind === from ? (otherCase ?? text) : text)).join('');
}
