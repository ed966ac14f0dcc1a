/** The marks that citations leave in a line of text: labels, sorted and merged, between brackets. */
import type { ByteString } from '../../base/bytes.js';
import type { Settings } from './commands/settings.js';
import type { Label } from './labels/evaluate.js';
import { finalPunctuation, type Reference } from './reference.js';

export interface Mark {
  readonly reference: Reference;
  readonly short: boolean;
  /** The citation's own text on each side of the label. */
  readonly opening: ByteString;
  readonly closing: ByteString;
  /** Whether the brackets of the bracket-label command go outside that text. */
  readonly opens: boolean;
  readonly closes: boolean;
}

/** A line whose labels may not be known yet. */
export class MarkedLine {
  private readonly marks: Mark[] = [];
  /** The punctuation that has been moved past the marks. */
  private tail = '';

  /** `text` has no newline. */
  constructor(private text: ByteString) {}

  add(mark: Mark, settings: Settings): void {
    if (settings.movePunctuation && this.tail === '') this.tail = this.takePunctuation(settings);
    this.marks.push(mark);
  }

  render(settings: Settings): ByteString {
    const { marks } = this;
    const { open, close, between } = settings.brackets;
    let line = this.text;
    for (let start = 0, end = 1; start < marks.length; start = end++) {
      while (end < marks.length && areAdjacent(marks[end - 1], marks[end])) end++;
      const first = marks[start];
      const last = marks[end - 1];
      if (first.opens) line += marks[start - 1]?.closes ? between : open;
      line += first.opening + groupText(marks.slice(start, end), settings) + last.closing;
      if (last.closes && !marks[end]?.opens) line += close;
    }
    return `${line}${this.tail}\n`;
  }

  /** Removes the punctuation that ends the line so far: that of the text, or of the last citation's own. */
  private takePunctuation(settings: Settings): ByteString {
    const last = this.marks.at(-1);
    if (last?.closes) return '';
    const text = last ? last.closing : this.text;
    const punctuation = finalPunctuation(text, '.,;:?!', settings);
    const rest = text.slice(0, text.length - punctuation.length);
    if (last) this.marks[this.marks.length - 1] = { ...last, closing: rest };
    else this.text = rest;
    return punctuation;
  }
}

/** Labels of one kind with nothing but brackets between them may be sorted and merged. */
function areAdjacent(left: Mark, right: Mark): boolean {
  return left.closes && right.opens && left.closing + right.opening === '' && left.short === right.short;
}

interface Numbered extends Label {
  readonly number: number;
}

function labelOf({ reference, short }: Mark): Label {
  return short ? reference.shortLabel : reference.label;
}

function groupText(group: readonly Mark[], settings: Settings): ByteString {
  if (group.length === 1) return labelOf(group[0]).text;
  let labels = group.map((mark) => ({ ...labelOf(mark), number: mark.reference.number }));
  if (settings.sortAdjacentLabels) labels.sort((a, b) => a.number - b.number);
  if (settings.accumulate) labels = labels.filter(({ text }, i, all) => text !== all[i - 1]?.text);
  const { rangeMark, betweenSecondParts, brackets } = settings;
  const merged =
    rangeMark === undefined ? mergeParts(labels, betweenSecondParts) : mergeRanges(labels, rangeMark);
  return merged.join(brackets.between);
}

/** 1, 2, 3 as 1-3. */
function mergeRanges(labels: readonly Numbered[], rangeMark: ByteString): ByteString[] {
  const merged: ByteString[] = [];
  for (let first = 0; first < labels.length; first++) {
    let last = first;
    while (labels[last + 1]?.number === labels[last].number + 1) last++;
    if (last - first < 2) merged.push(labels[first].text);
    else {
      merged.push(labels[first].text + rangeMark + labels[last].text);
      first = last;
    }
  }
  return merged;
}

/** Knuth 1968 and Knuth 1973 as Knuth 1968, 1973. */
function mergeParts(labels: readonly Label[], between: ByteString): ByteString[] {
  const merged: ByteString[] = [];
  let previous: ByteString | undefined;
  for (const { text, parts } of labels) {
    const firstPart = parts && text.slice(0, parts[0]);
    if (parts && firstPart === previous) merged[merged.length - 1] += between + text.slice(parts[1]);
    else merged.push(text);
    previous = firstPart;
  }
  return merged;
}
