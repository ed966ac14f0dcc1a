/** Serial numbers as digits, letters or Roman numerals. */
import { serialLetters } from '../../troff.js';

/** troff's numerals, which go on past M with W for 5,000 and Z for 10,000. */
const NUMERALS = 'ivxlcdmwz';
const ROMAN_DIGITS = ['', '0', '00', '000', '01', '1', '10', '100', '1000', '02'];
const ROMAN_LIMIT = 40_000;

function roman(number: number): string {
  if (number >= ROMAN_LIMIT) return String(number);
  return [...String(number)]
    .map((digit, i, digits) => {
      const unit = 2 * (digits.length - 1 - i);
      return ROMAN_DIGITS[Number(digit)].replace(/\d/g, (step) => NUMERALS[unit + Number(step)]);
    })
    .join('');
}

/** `serial` counts from 1. A format of digits gives the first number and the least width. */
export function formatSerial(serial: number, format: string): string {
  if (/^\d/.test(format)) return String(Number(format) + serial - 1).padStart(format.length, '0');
  const small = 'aA'.includes(format) ? serialLetters(serial) : roman(serial);
  return 'AI'.includes(format) ? small.toUpperCase() : small;
}
