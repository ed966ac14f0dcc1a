/** The references that -e, -s and -i collect for $LIST$. */
import type { ByteString } from '../../base/bytes.js';
import { sortedByKey } from './letters.js';
import type { Label } from './page.js';
import { isLabelled, isSorted, type UtroffStyle } from './style.js';

export interface Reference {
  /** In the order of citation. */
  readonly number: number;
  readonly label: Label;
  readonly key: ByteString;
  /** Whether its label is given to the macros, as the [F string. */
  readonly definesLabel: boolean;
  readonly strings: ByteString;
}

export function labelDefinition({ definesLabel, label }: Reference): ByteString {
  return definesLabel ? `.ds [F ${label.text}\n` : '';
}

export class ReferenceList {
  private references: Reference[] = [];
  private readonly byRecord = new Map<string, Reference>();
  private printed?: number;

  constructor(private readonly style: UtroffStyle) {}

  /** Whether the end of the input should print it. */
  get isDue(): boolean {
    return this.printed === undefined || this.references.length > 0;
  }

  find(identity: string): Reference | undefined {
    return this.byRecord.get(identity);
  }

  add(reference: Reference, identity?: string): void {
    this.references.push(reference);
    if (identity !== undefined) this.byRecord.set(identity, reference);
  }

  /** The list, which then starts afresh. Sorting numbers it again, on from the list before. */
  print(): ByteString {
    const { style, references } = this;
    const first = (this.printed ?? 0) + 1;
    const print = (reference: Reference): ByteString => labelDefinition(reference) + reference.strings;
    const printSorted = (reference: Reference, at: number): ByteString => {
      if (!isLabelled(style)) reference.label.text = String(first + at);
      return `.\\"${reference.key}${first + at}\n${print(reference)}`;
    };
    // Equal keys go by their numbers as text, so 10 comes before 2.
    const texts = isSorted(style)
      ? sortedByKey(references, ({ key, number }) => `${key}\x03${number}`, style.unicode).map(printSorted)
      : references.map(print);
    this.printed = first - 1 + references.length;
    this.references = [];
    this.byRecord.clear();
    return `.]<\n${texts.join('')}.]>\n`;
  }
}
