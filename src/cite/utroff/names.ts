/** The name of an author or an editor, in the order and with the markup that -a, -c and -d ask for. */
import type { Names } from '../v7/names.js';
import type { ByteString } from '../../base/bytes.js';

/** Given names (F), surname (L) and what follows its comma (J): the letters in the names of -d's strings. */
export type NamePart = 'F' | 'L' | 'J';

interface Name {
  readonly given: ByteString;
  readonly surname: ByteString;
  readonly junior: ByteString;
}

export function inStrings(part: NamePart, text: ByteString): ByteString {
  return text === '' ? '' : `\\*(+${part}${text}\\*(-${part}`;
}

export function isPerson(letter: string): boolean {
  return letter === 'A' || letter === 'E';
}

function aroundLastBlank(text: ByteString): [ByteString, ByteString] {
  const blank = text.lastIndexOf(' ');
  return [text.slice(0, Math.max(blank, 0)), text.slice(blank + 1)];
}

/** The surname is the last word or, if the word before ends in a comma, that one. */
function parseUsual(text: ByteString): Name {
  const [before, last] = aroundLastBlank(text);
  if (!before.endsWith(',')) return { given: before, surname: last, junior: '' };
  const [given, surname] = aroundLastBlank(before.slice(0, -1));
  return { given, surname, junior: last };
}

/** "Knuth, Donald E." or "Hall, Arthur, Jr.". */
function parseInverted(text: ByteString): Name {
  const [surname, given, ...rest] = text.split(/, */);
  return { given, surname, junior: rest.join(', ') };
}

function joined(first: ByteString, separator: string, second: ByteString): ByteString {
  return first !== '' && second !== '' ? first + separator + second : first + second;
}

export interface NameFormat {
  /** Whether the text is somebody's name, which may then be typed surname first. */
  readonly isPerson: boolean;
  readonly reversed: boolean;
  dress(part: NamePart, text: ByteString): ByteString;
}

/** The blank or tab that follows the key letter starts `value`, and stays before the word that it stood before. */
export function formatName(names: Names, value: ByteString, format: NameFormat): ByteString {
  const text = value.replace(/^[ \t]/, '');
  const lead = value.slice(0, value.length - text.length);
  const isInverted = format.isPerson && names.hasSurnameFirst(text);
  const name = isInverted ? parseInverted(text) : parseUsual(text);
  const given = format.dress('F', name.given);
  const surname = format.dress('L', name.surname);
  const junior = format.dress('J', name.junior);
  if (isInverted) return lead + joined(joined(surname, ', ', given), ', ', junior);
  if (format.reversed && given !== '') return joined(` ${surname},${lead || ' '}${given}`, ' ', junior);
  if (format.reversed) return lead + joined(surname, ' ', junior);
  return lead + joined(joined(given, ' ', surname), ', ', junior);
}
