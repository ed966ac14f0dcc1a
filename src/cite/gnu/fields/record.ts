/** A record's fields as GNU keeps them: by key letter, each on one line, and the last of its kind. */
import type { ByteString } from '../../../base/bytes.js';
import { readFields } from '../../../records/fields.js';
import { isPerson } from '../../../records/names.js';
import type { Run } from '../../../system/run.js';

/** The values under each key letter. Only A and E have more than one. A value with a newline is a macro. */
export type Fields = Map<string, ByteString[]>;

export interface FieldRules {
  /** The key letters of the fields that are left out. */
  readonly discard: string;
  /** The annotation keeps its lines, and is read even if it is among those left out. */
  readonly annotation?: { readonly field: string };
}

function trimEnd(line: ByteString): ByteString {
  let end = line.length;
  while (end > 0 && ' \t\f\v\r'.includes(line[end - 1])) end--;
  return line.slice(0, end);
}

export function gatherFields(run: Run, record: ByteString, { discard, annotation }: FieldRules): Fields {
  const fields: Fields = new Map();
  for (const { letter, isMacro, lines } of readFields(run, record)) {
    const isAnnotation = !isMacro && letter === annotation?.field;
    if (!isAnnotation && discard.includes(letter)) continue;
    const values = fields.get(letter) ?? [];
    fields.set(letter, values);
    if (isMacro || isAnnotation) {
      values.push((values.pop() ?? '') + `${lines.join('\n')}\n`.replace(/^[ \t\n\f\v\r]+/, ''));
      continue;
    }
    if (!isPerson(letter) || isEmpty(values)) values.length = 0;
    values.push(
      lines.map((line, at) => trimEnd(at === 0 && line[0] === ' ' ? line.slice(1) : line)).join(' '),
    );
  }
  fields.forEach((values, name) => isEmpty(values) && fields.delete(name));
  return fields;
}

function isEmpty(values: readonly ByteString[]): boolean {
  return values.length === 1 && values[0] === '';
}
