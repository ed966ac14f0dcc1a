/** What the lines of a citation ask for: flags, then keywords, then fields. */
import type { ByteString } from '../../base/bytes.js';
import { queryAndFields, type Citation } from '../scan.js';

export interface Request {
  /** Any of # [ and ]. */
  readonly flags: string;
  readonly query: ByteString;
  readonly fields: ByteString;
}

export function parseRequest(citation: Citation): Request {
  const [words, fields] = queryAndFields(citation, '%');
  const flags = /^[#[\] \t\n\f]*/.exec(words)?.[0] ?? '';
  return { flags, query: words.slice(flags.length), fields };
}
