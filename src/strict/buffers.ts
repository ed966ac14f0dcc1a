/** The two buffers in which V7's refer gathers a citation. */
import type { Run } from '../system/run.js';
import { linesOf, type ByteString } from '../base/bytes.js';

const V7_QUERY_BYTES = 300;
const V7_FIELD_BYTES = 900;

export class V7CitationBuffers {
  /** The citation's own fields, a NUL, and what earlier citations left. */
  private memory = '';
  /** Whether V7, looking at the line after the last, takes what it finds there for an author. */
  seemsAuthorAfter = false;

  constructor(private readonly run: Run) {}

  fill(query: ByteString, fields: ByteString): void {
    const { run } = this;
    let length = 0;
    for (const line of linesOf(query))
      if ((length += line.length) > V7_QUERY_BYTES) run.errorAsV7(`buff too big (${length})`);
    if (length === V7_QUERY_BYTES || (query + fields).includes('\0'))
      run.stop("the citation overruns V7's buffer, or holds a NUL");
    if (fields.length >= V7_FIELD_BYTES) run.assertionAsV7('refer2.c', 26);
    this.memory = `${fields}\0${this.memory.slice(fields.length + 1)}`;
    this.seemsAuthorAfter = this.memory[fields.length + 1] === 'A';
  }
}
