/** The name of an author or an editor, in the order and with the markup that -a, -c and -d ask for. */
import type { ByteString } from '../../base/bytes.js';
import { AFTER_COMMA, invertedName, splitName } from '../../records/names.js';

/** Given names (F), surname (L) and what follows its comma (J): the letters in the names of -d's strings. */
export type NamePart = 'F' | 'L' | 'J';

export function inStrings(part: NamePart, text: ByteString): ByteString {
  return text === '' ? '' : `\\*(+${part}${text}\\*(-${part}`;
}

function joined(first: ByteString, separator: string, second: ByteString): ByteString {
  return first !== '' && second !== '' ? first + separator + second : first + second;
}

/**
 * The blank or tab that follows the key letter starts `value`, and stays before the word that it stood before.
 * Only somebody's name may have been typed surname first.
 */
export function formatName(
  value: ByteString,
  isSomebody: boolean,
  isReversed: boolean,
  dress: (part: NamePart, text: ByteString) => ByteString,
): ByteString {
  const text = value.replace(/^[ \t]/, '');
  const lead = value.slice(0, value.length - text.length);
  const inverted = isSomebody ? invertedName(text) : undefined;
  const name = inverted ?? splitName(text, AFTER_COMMA);
  const given = dress('F', inverted ? name.given : name.given.slice(0, -1));
  const surname = dress('L', name.surname);
  const junior = dress('J', name.suffix.replace(/^, /, ''));
  if (inverted) return lead + joined(joined(surname, ', ', given), ', ', junior);
  if (isReversed && given !== '') return joined(` ${surname},${lead || ' '}${given}`, ' ', junior);
  if (isReversed) return lead + joined(surname, ' ', junior);
  return lead + joined(joined(given, ' ', surname), ', ', junior);
}
