/** A reference as troff strings, from `.]-` to `.][`. */
import type { ByteString } from '../../base/bytes.js';
import { isRange, kindOf, type Field } from '../../records/fields.js';
import type { Run } from '../../system/run.js';
import { defineString, register } from '../troff.js';
import type { Dialect } from './dialect.js';

const UNPRINTED = 'XYZ[]';
const ENDS_SENTENCE = /[.;,?]$/;

export function referenceStrings(run: Run, dialect: Dialect, fields: readonly Field[]): ByteString {
  const { people, style, wording } = dialect;
  const isUtroff = run.dialect === 'utroff';
  const counts = new Map<string, number>();
  // How the last title, author and other field end, so that the macros need not add a full stop.
  const registers = { T: false, A: false, E: false, O: false };
  let out = '.]-\n';
  fields.forEach(({ letter, isMacro, lines }, at) => {
    if (UNPRINTED.includes(letter)) return;
    const position = (counts.get(letter) ?? 0) + 1;
    counts.set(letter, position);
    const isName = people.includes(letter);
    const isReversed = isName && position <= (style.reverse ?? 0);
    const [first, ...more] = lines.map((line, number) =>
      dialect.dressed(letter, line, isReversed && number === 0),
    );

    const hasRange = (): boolean =>
      run.keeps('page-dashes') ? (isUtroff ? first : lines[0]).includes('-') : isRange(lines[0]);
    const pages = letter === 'P' ? register(letter, hasRange()) : '';
    const rest =
      more.map((line) => (isMacro ? `${line}\n` : `.as [${letter} " ${line}\n`)).join('') +
      (isMacro ? '..\n' : '');
    if (isMacro && isUtroff) out += `.de [${letter}\n${first}\n${rest}${pages}`;
    else if (isName && position > 1) {
      const joint = wording.isFollowed(fields, at)
        ? ','
        : `${position === 2 ? '' : ','} ${dialect.and(letter)}`;
      out += `.as [${letter} "${joint}${first}\n${rest}`;
    } else out += (isMacro ? `.de [${letter}\n${first}\n` : defineString(run, letter, first)) + pages + rest;

    const last = more.at(-1) ?? first;
    if (letter === 'T') registers.T = ENDS_SENTENCE.test(last);
    if (letter === 'A') registers.A = last.endsWith('.');
    if (letter === 'E') registers.E = position > 1;
    if (letter === 'O') registers.O = ENDS_SENTENCE.test(first);
  });
  for (const [letter, isSet] of Object.entries(registers))
    if (letter !== 'E' || isUtroff) out += register(letter, isSet);
  return `${out}.][ ${kindOf((letter) => fields.some((field) => field.letter === letter && !field.isMacro))}\n`;
}
