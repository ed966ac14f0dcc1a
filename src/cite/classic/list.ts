/** The references that are collected for $LIST$. */
import type { ByteString } from '../../base/bytes.js';
import type { Dialect, Limits } from './dialect.js';
import type { Label } from './page.js';

export interface Collected {
  /** In the order of citation. */
  readonly number: number;
  readonly label: Label;
  /** What a later citation shows. */
  readonly again: Label;
  readonly key: ByteString;
  /** Its troff, with the label as it now is. */
  print(): ByteString;
}

/** Stands for a number until its list is sorted. */
export function pending(number: number): ByteString {
  return `\x03${number}\x03`;
}

export class CollectedList {
  /** How many references have been printed, once a list has been. */
  printed?: number;
  private references: Collected[] = [];
  private readonly byRecord = new Map<string, Collected>();

  constructor(
    private readonly dialect: Dialect,
    private readonly limits?: Limits,
  ) {}

  /** Whether the end of the input should print it. */
  get isDue(): boolean {
    return this.printed === undefined || this.references.length > 0;
  }

  find(identity: string): Collected | undefined {
    return this.byRecord.get(identity);
  }

  add(reference: Collected, identity?: string): void {
    this.references.push(reference);
    if (identity !== undefined) this.byRecord.set(identity, reference);
  }

  /** The list, which then starts afresh. Sorting numbers it again, on from the list before. */
  print(): ByteString {
    const { dialect, references } = this;
    const first = (this.printed ?? 0) + 1;
    let texts: ByteString[];
    if (dialect.isSorted) {
      this.limits?.sortedList(
        references.map(({ key, number, print }) => `.\\"${key}${pending(number)}\n${print()}`),
      );
      // Equal keys go by their numbers as text, so 10 comes before 2.
      texts = dialect
        .sorted(references, ({ key, number }) => key + pending(number))
        .map((reference, at) => {
          if (!dialect.isLabelled) reference.label.text = String(first + at);
          return `.\\"${reference.key}${first + at}\n${reference.print()}`;
        });
    } else texts = references.map((reference) => reference.print());
    this.printed = first - 1 + references.length;
    this.references = [];
    this.byRecord.clear();
    return `.]<\n${texts.join('')}.]>\n`;
  }
}
