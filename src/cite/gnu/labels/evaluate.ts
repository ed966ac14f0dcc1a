/** The value of a label expression for one reference. */
import type { ByteString } from '../../../base/bytes.js';
import { splitAtYear } from '../../../records/dates.js';
import { recased, spelling, type Alphabet } from '../../../records/letters.js';
import { checkSize } from '../../../records/limits.js';
import { firstLetters, lastLetters, smallCapitals } from '../fields/letters.js';
import { abbreviateName, parseName, reverseName, type InitialMarks } from '../fields/names.js';
import type { Fields } from '../fields/record.js';
import type { Expression, Operation } from './parse.js';
import { formatSerial } from './serial.js';

export interface Label {
  readonly text: ByteString;
  /** For a two-part label, where its first part ends and its second part starts. */
  readonly parts?: readonly [number, number];
}

export interface Subject {
  readonly fields: Fields;
  /** The value of `@`. */
  authors(): ByteString;
  /** Its place among the references with its tentative label. Undefined while that label is being made. */
  readonly rank?: { readonly serial: number; readonly clashes: boolean };
}

export interface LabelRules {
  readonly alphabet: Alphabet;
  readonly initials: InitialMarks;
}

/** Abbreviating can lengthen a name, so repeating it could exhaust memory. */
const MAX_PART_BYTES = 1 << 20;

function concatenate(left: Label, right: Label): Label {
  const shift = left.text.length;
  const parts = left.parts ?? (right.parts && ([right.parts[0] + shift, right.parts[1] + shift] as const));
  return { text: left.text + right.text, parts };
}

function apply(
  operation: Exclude<Operation, { kind: 'ifClash' }>,
  text: ByteString,
  rules: LabelRules,
): ByteString {
  checkSize('label', 'a part of it', text.length, MAX_PART_BYTES);
  const glyphs = rules.alphabet.split(text);
  if (operation.kind !== 'function') {
    return (operation.kind === 'first' ? firstLetters : lastLetters)(glyphs, operation.count);
  }
  const part = ['+', '', '-'].indexOf(operation.part);
  switch (operation.name) {
    case 'l':
      return recased(glyphs, 'upper');
    case 'u':
      return recased(glyphs, 'lower');
    case 'c':
      return smallCapitals(glyphs);
    case 'r':
      return reverseName(glyphs);
    case 'a':
      return abbreviateName(glyphs, rules.initials);
    case 'y':
      return splitAtYear(text)[part];
    default: {
      const { first, last, suffix } = parseName(glyphs);
      return spelling([first, last, suffix][part]);
    }
  }
}

export function evaluate(root: Expression, subject: Subject, rules: LabelRules): Label {
  const { fields, rank } = subject;
  const valueOf = (node: Expression): Label => {
    switch (node.kind) {
      case 'text':
        return { text: node.text };
      case 'field':
        return { text: fields.get(node.name)?.[node.index] ?? '' };
      case 'authors':
        return { text: subject.authors() };
      case 'serial':
        return { text: rank ? formatSerial(rank.serial, node.format) : '' };
      case 'apply':
        if (node.operation.kind === 'ifClash') return rank?.clashes ? valueOf(node.operand) : { text: '' };
        return { text: apply(node.operation, valueOf(node.operand).text, rules) };
      case 'separator': {
        const { text } = valueOf(node.operand);
        return { text, parts: [0, text.length] };
      }
      case 'if':
        return valueOf(valueOf(node.test).text ? node.yes : node.no);
      case '&':
        return valueOf(node.left).text ? valueOf(node.right) : { text: '' };
      case '|': {
        const left = valueOf(node.left);
        return left.text ? left : concatenate(left, valueOf(node.right));
      }
      case '~': {
        const left = valueOf(node.left);
        if (!left.text.endsWith('-')) return left;
        return concatenate({ ...left, text: left.text.slice(0, -1) }, valueOf(node.right));
      }
      case 'join':
        return concatenate(valueOf(node.left), valueOf(node.right));
    }
  };
  return valueOf(root);
}
