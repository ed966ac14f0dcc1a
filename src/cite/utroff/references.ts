/** Turns each citation into a mark in the text and a reference, at the foot of the page or in the list. */
import { parseFields, type FieldLine } from '../v7/fields.js';
import { Letters } from '../v7/letters.js';
import type { Lookup } from '../lookup.js';
import { Names } from '../v7/names.js';
import { queryAndFields, type Citation } from '../scan.js';
import type { Run } from '../../system/run.js';
import type { ByteString } from '../../base/bytes.js';
import { tidy } from '../../records/decoder.js';
import { Keys } from './keys.js';
import { Labeller } from './labels.js';
import { ByteLetters } from './letters.js';
import { labelDefinition, ReferenceList, type Reference } from './list.js';
import type { Page } from './page.js';
import { StringWriter } from './strings.js';
import { isLabelled, isSorted, type UtroffStyle } from './style.js';

export class References {
  private readonly list?: ReferenceList;
  private readonly labeller?: Labeller;
  private readonly keys: Keys;
  private readonly strings: StringWriter;
  /** A collected record keeps its label in a later list. */
  private readonly labelsByRecord = new Map<string | undefined, ByteString>();
  private next: number;

  constructor(
    private readonly run: Run,
    private readonly style: UtroffStyle,
    private readonly lookup: Lookup,
    private readonly page: Page,
  ) {
    const letters = style.unicode ? new Letters(run) : new ByteLetters(run);
    const names = new Names(run, letters);
    this.keys = new Keys(names, letters);
    this.strings = new StringWriter(names, style);
    this.labeller = isLabelled(style) ? new Labeller(this.keys, letters, style) : undefined;
    this.list = style.collect || isSorted(style) ? new ReferenceList(style) : undefined;
    this.next = style.firstNumber ?? 1;
  }

  /** `place` is the citation's file and line. An annotation is printed after the reference. */
  cite(citation: Citation, place: string, annotation: ByteString = ''): void {
    const { run, list, page } = this;
    const [query, fields] = queryAndFields(citation).map(tidy);
    if (query.trim() === '$LIST$') return this.printList(place, fields);
    const found = query === '' ? undefined : this.lookup.resolve(query, place);
    if (query !== '' && !found) return;

    const known = found && list?.find(found.identity);
    if (known && fields !== '')
      run.advise(`${place}: this paper is in the list already, so the fields here are ignored`);
    const reference =
      known ??
      this.make(parseFields(run, (found?.record() ?? '') + fields), place, annotation, found?.identity);
    if (!this.style.bare) page.mark(reference.label, citation);
    if (!list) page.write(labelDefinition(reference));
    if (this.style.bare) page.release();
    if (!list) page.write(reference.strings);
    else if (!known) list.add(reference, found?.identity);
  }

  /** At the end of the input, whatever has been collected is printed. */
  end(): void {
    if (this.list?.isDue) this.printList('', '');
    this.page.flush();
  }

  private printList(place: string, fields: ByteString): void {
    if (fields !== '') this.run.advise(`${place}: the fields after $LIST$ are ignored`);
    if (!this.list) return this.run.advise(`${place}: $LIST$ prints nothing without -e, -s or -i`);
    this.page.release();
    this.page.write(this.list.print());
    this.page.flush();
  }

  private make(lines: FieldLine[], place: string, annotation: ByteString, identity?: string): Reference {
    const { style } = this;
    if (lines.length === 0 && annotation === '') this.run.advise(`${place}: the citation is empty`);
    const number = this.next++;
    const text = this.labelsByRecord.get(identity) ?? this.labeller?.label(lines) ?? String(number);
    if (this.labeller && this.list && identity !== undefined) this.labelsByRecord.set(identity, text);
    if (text === '' && style.bare !== 'all')
      this.run.advise(`${place}: the label is empty, as there is no author; give a %L field, and use -k`);
    return {
      number,
      label: { text },
      key: isSorted(style) ? this.keys.sortKey(lines, style) : '',
      definesLabel: style.bare !== 'all' && lines.length > 0,
      strings: this.strings.write(lines) + annotation,
    };
  }
}
