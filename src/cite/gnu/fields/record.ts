/** A record's fields. */
import type { ByteString } from '../../../base/bytes.js';

/** The values under each key letter. Only A and E have more than one. A value with a newline is a macro. */
export type Fields = Map<string, ByteString[]>;

export interface FieldRules {
  /** The key letters of the fields that are left out. */
  readonly discard: string;
  /** The annotation keeps its lines, and is read even if it is among those left out. */
  readonly annotation?: { readonly field: string };
}

const REPEATABLE = 'AE';

function trimEnd(line: ByteString): ByteString {
  let end = line.length;
  while (end > 0 && ' \t\f\v\r'.includes(line[end - 1])) end--;
  return line.slice(0, end);
}

/** Reads lines that start at a `%` and end with a newline. */
export function parseFields(record: ByteString, { discard, annotation }: FieldRules): Fields {
  const fields: Fields = new Map();
  for (let at = 0; at + 1 < record.length;) {
    const isMacro = record[at + 1] === '%';
    const name = record[at + (isMacro ? 2 : 1)];
    const isAnnotation = !isMacro && name === annotation?.field;
    const start = at + (isMacro ? 3 : 2);
    const end = record.indexOf('\n%', at) + 1 || record.length;
    at = end;
    if (!isAnnotation && discard.includes(name)) continue;

    const values = fields.get(name) ?? [];
    fields.set(name, values);
    if (isMacro || isAnnotation) {
      values.push((values.pop() ?? '') + record.slice(start, end).replace(/^[ \t\n\f\v\r]+/, ''));
      continue;
    }
    const text = record.slice(record[start] === ' ' ? start + 1 : start, end - 1);
    if (!REPEATABLE.includes(name) || isEmpty(values)) values.length = 0;
    values.push(text.includes('\n') ? text.split('\n').map(trimEnd).join(' ') : trimEnd(text));
  }
  fields.forEach((values, name) => isEmpty(values) && fields.delete(name));
  return fields;
}

function isEmpty(values: readonly ByteString[]): boolean {
  return values.length === 1 && values[0] === '';
}
