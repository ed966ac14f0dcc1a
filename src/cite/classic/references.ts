/** Turns each citation into a mark in the text and a reference, at the foot of the page or in the list. */
import type { Run } from '../../system/run.js';
import { encodeText, type ByteString } from '../../base/bytes.js';
import { tidy } from '../../records/decoder.js';
import { parseFields } from '../v7/fields.js';
import { Labeller, type LabelStyle } from '../v7/labels.js';
import type { Letters } from '../v7/letters.js';
import { ReferenceList } from './list.js';
import type { Lookup } from '../lookup.js';
import { Marks } from './marks.js';
import { Names } from '../v7/names.js';
import { pendingNumber, type Page } from './page.js';
import { queryAndFields, type Citation } from '../scan.js';
import { sortKey } from '../v7/sort-key.js';
import { StringWriter, type StringStyle } from './strings.js';
import { V7CitationBuffers } from '../../strict/buffers.js';

const V7_LINES = 30;

export interface ReferenceStyle extends StringStyle {
  /** -e: keep the references for $LIST$. */
  readonly collect?: boolean;
  /** -s: collect them, and sort by these fields, such as `AD` or `A+T`. */
  readonly sort?: string;
  /** -l, -k: labels in place of numbers. */
  readonly labels?: LabelStyle;
  /** -b: no marks, and no [F string. -b1, `marks`: no marks. */
  readonly bare?: 'marks' | 'all';
}

/** What stands after a citation, which decides whether its mark is complete. */
export interface Surroundings {
  /** The citation's file and line. */
  readonly place: string;
  readonly isFollowed: boolean;
  /** Called when the citation gets a mark. */
  onMark(): void;
}

export class References {
  readonly list?: ReferenceList;
  private count = 0;
  private readonly marks: Marks;
  private readonly names: Names;
  private readonly strings: StringWriter;
  private readonly labeller?: Labeller;
  private readonly v7Buffers: V7CitationBuffers;

  constructor(
    private readonly run: Run,
    private readonly style: ReferenceStyle,
    private readonly lookup: Lookup,
    private readonly page: Page,
    letters: Letters,
  ) {
    this.marks = new Marks(run, page);
    this.v7Buffers = new V7CitationBuffers(run);
    this.names = new Names(run, letters);
    this.strings = new StringWriter(run, this.names, style);
    this.labeller = style.labels && new Labeller(run, this.names, letters, style.labels);
    this.list = style.collect || style.sort !== undefined ? new ReferenceList(run) : undefined;
  }

  cite(citation: Citation, around: Surroundings): void {
    const [query, fields] = this.split(citation);
    if (this.run.keeps('trailing-blanks') ? query === '$LIST$\n' : query.trim() === '$LIST$')
      this.printList(fields, around);
    else this.refer(citation, query, fields, around);
    if (!around.isFollowed && this.run.mends('pending-mark')) this.marks.close();
  }

  closeMark(): void {
    this.marks.close();
  }

  /** At the end of the input, whatever has been collected is printed. */
  end(): void {
    const { list } = this;
    if (list && !(list.hasBeenPrinted && list.isEmpty)) this.printList('');
    this.page.end((number) => list?.finalNumber(number) ?? number);
  }

  private split(citation: Citation): ByteString[] {
    const parts = queryAndFields(citation);
    if (this.run.mends('long-citations')) return parts.map(tidy);
    this.v7Buffers.fill(...parts);
    return parts;
  }

  private printList(fields: ByteString, around?: Surroundings): void {
    const { run, list } = this;
    if (fields !== '' && run.keeps('diagnostics')) run.assertionAsV7('refer2.c', 33);
    if (fields !== '') run.advise(`${around?.place}: the fields after $LIST$ are ignored`);
    if (run.mends('pending-mark')) this.marks.close();
    if (!list) return run.advise(`${around?.place}: $LIST$ prints nothing without -e or -s`);
    if (list.hasBeenPrinted && run.keeps('second-list')) {
      if (this.style.sort !== undefined)
        run.stop("at a second $LIST$, V7's refer sorts a scratch file that it has removed");
      return;
    }
    this.page.release();
    this.page.write(list.print());
  }

  private refer(citation: Citation, query: ByteString, fields: ByteString, around: Surroundings): void {
    const { run, list, style } = this;
    const resolved = query === '' ? undefined : this.lookup.resolve(query, around.place);
    if (query !== '' && !resolved) return;
    if (list?.hasBeenPrinted && run.keeps('second-list')) {
      run.stop(
        `${around.place}: after $LIST$, V7's refer writes through a closed file and prints its working directory`,
      );
    }
    const number = (resolved && list?.numberOf(resolved.identity, this.count + 1)) ?? this.count + 1;
    if (number <= this.count) {
      if (fields !== '')
        run.advise(`${around.place}: this paper is in the list already, so the fields here are ignored`);
      if (style.bare !== 'all')
        this.mark(this.labeller?.again(number) ?? this.numeral(number), citation, around, '');
      return;
    }

    const lines = parseFields(run, resolved?.record() ?? '').concat(parseFields(run, fields));
    if (lines.length >= V7_LINES && run.keeps('long-citations')) run.assertionAsV7('refer2.c', 141);
    if (lines.length === 0 && style.sort !== undefined && run.keeps('empty-fields')) {
      run.stop(`${around.place}: sorting an empty reference, V7's refer cuts its list short at a NUL`);
    }
    if (lines.length === 0) run.advise(`${around.place}: the citation is empty`);
    this.count++;
    const key =
      style.sort === undefined ? undefined : sortKey(run, this.names, lines, encodeText(style.sort));
    let definition = '';
    if (style.bare === 'all') this.page.release();
    else {
      const label = this.labeller?.label(lines, number, list && resolved?.identity) ?? this.numeral(number);
      definition = lines.length > 0 ? `.ds [F ${label}\n` : '';
      this.mark(label, citation, around, list ? '' : definition);
    }
    const strings = this.strings.write(lines, this.v7Buffers.seemsAuthorAfter);
    if (list) list.add({ number, key, strings: definition + strings });
    else this.marks.footnote(strings);
  }

  private numeral(number: number): string {
    return this.style.sort === undefined ? String(number) : pendingNumber(number);
  }

  /** With -b1 there is no mark, and V7 writes the [F string ahead of the line that cites it. */
  private mark(label: string, citation: Citation, around: Surroundings, definition: string): void {
    const isBare = this.style.bare !== undefined;
    around.onMark();
    if (isBare) this.marks.discard(label, this.labeller !== undefined);
    else this.marks.add(label, citation);
    if (!around.isFollowed) this.marks.close();
    this.marks.footnote(definition);
    if (isBare) this.page.release();
  }
}
