/** What the lines of a citation ask for: flags, then keywords, then fields. */
import type { ByteString } from '../../base/bytes.js';

export interface Request {
  /** Any of # [ and ]. */
  readonly flags: string;
  readonly query: ByteString;
  readonly fields: ByteString;
}

const FLAGS = /^[#[\] \t\n\f]*/;

export function parseRequest(body: ByteString): Request {
  const fields = fromFirstField(body);
  const flags = FLAGS.exec(body)?.[0] ?? '';
  return { flags, query: body.slice(flags.length, body.length - fields.length), fields };
}

export function asksForList(body: ByteString): boolean {
  return body.includes('$LIST$') && body.trim() === '$LIST$';
}

/** From the first line that starts with `%`; nothing if there is none. */
export function fromFirstField(lines: ByteString): ByteString {
  if (lines.startsWith('%')) return lines;
  return lines.slice(lines.indexOf('\n%') + 1 || lines.length);
}
