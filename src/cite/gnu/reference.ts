/** A reference, and the troff that hands it to a macro package. */
import type { ByteString } from '../../base/bytes.js';
import { isRange, kindOf } from '../../records/fields.js';
import { register } from '../troff.js';
import type { Settings } from './commands/settings.js';
import { smallCapitals } from './fields/letters.js';
import { jointAfter, reverseName } from './fields/names.js';
import type { Fields } from './fields/record.js';
import type { Label } from './labels/evaluate.js';

export interface Reference {
  readonly fields: Fields;
  /** Its place in the list, from 0. It and the labels are final only when the list is written. */
  number: number;
  label: Label;
  shortLabel: Label;
}

/** troff drops one quote at the start of a string, which protects what follows. */
function defineQuoted(name: string, value: ByteString): ByteString {
  return `.ds [${name} ${/^[ "\\]/.test(value) ? '"' : ''}${value}\n`;
}

function define(name: string, value: ByteString): ByteString {
  return value.includes('\n') ? `.de [${name}\n${value}..\n` : defineQuoted(name, value);
}

/** How many of a field's names a list such as `A1E` reverses. */
function reversedCount(name: string, list: string): number {
  const at = list.indexOf(name);
  return at < 0 || /\d/.test(name) ? 0 : Number(/^\d+/.exec(list.slice(at + 1))?.[0] ?? Infinity);
}

function printed(name: string, values: readonly ByteString[], settings: Settings): ByteString {
  const { alphabet, joints } = settings;
  const reversed = reversedCount(name, settings.reverse);
  let text = '';
  values.forEach((value, i) => {
    text +=
      (i < reversed ? reverseName(alphabet.split(value)) : value) + jointAfter(i, values.length, joints);
  });
  return settings.capitalize.includes(name) ? smallCapitals(alphabet.split(text)) : text;
}

function hasRange(pages: ByteString, { alphabet, run }: Settings): boolean {
  if (run.mends('page-dashes')) return isRange(pages);
  return alphabet.split(pages).some(({ kind }) => kind === 'hyphen' || kind === 'dash');
}

export function formatReference({ fields, label }: Reference, settings: Settings): ByteString {
  const { annotation } = settings;
  const note = annotation && fields.get(annotation.field)?.join('');
  const ends = { T: '', A: '', O: '' };
  let troff = `${settings.labelInReference ? defineQuoted('F', label.text) : ''}.]-\n`;
  for (const name of Array.from(fields.keys()).sort()) {
    const values = fields.get(name) ?? [];
    const isNote = name === annotation?.field;
    const text = isNote ? values.join('') : printed(name, values, settings);
    if (name === 'T' || name === 'A' || name === 'O') {
      ends[name] = register(name, finalPunctuation(text, '.?!', settings) !== '');
    }
    if (isNote) continue;
    troff += define(name, text);
    if (name === 'E') troff += register(name, values.length > 1);
    if (name === 'P') troff += register(name, hasRange(text, settings));
  }
  troff += `${ends.T}${ends.A}${ends.O}.][ ${kindOf((name) => fields.has(name))}\n`;
  return annotation?.macro && note !== undefined ? `${troff}.${annotation.macro}\n${note}` : troff;
}

/** The last character of `text`, if it is one of `marks` and not the end of an escape. */
export function finalPunctuation(text: ByteString, marks: string, { alphabet }: Settings): ByteString {
  const last = text.slice(-1);
  if (!marks.includes(last)) return '';
  return !text.includes('\\') || alphabet.split(text).at(-1)?.text === last ? last : '';
}
