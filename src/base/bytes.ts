/**
 * Tags are byte offsets, so data stays bytes from end to end. Where a tool needs to cut and
 * match, it uses a string with one character for each byte. Only names and messages are text.
 */
export type ByteString = string;

export function toByteString(bytes: Uint8Array): ByteString {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}

export function toBytes(bytes: ByteString): Buffer {
  return Buffer.from(bytes, 'latin1');
}

export function isAscii(string: string): boolean {
  return !/[^\0-\x7f]/.test(string);
}

/** The UTF-8 bytes of `text`. */
export function encodeText(text: string): ByteString {
  return isAscii(text) ? text : Buffer.from(text).toString('latin1');
}

/** The text that these UTF-8 bytes spell. */
export function decodeText(bytes: ByteString): string {
  return isAscii(bytes) ? bytes : toBytes(bytes).toString();
}

/** Lower case for A to Z alone, which leaves the bytes of other characters whole. */
export function lowerAscii(bytes: ByteString): ByteString {
  return isAscii(bytes) ? bytes.toLowerCase() : bytes.replace(/[A-Z]+/g, (run) => run.toLowerCase());
}

/** The lines of `bytes`, each with its newline if it has one. */
export function linesOf(bytes: ByteString): ByteString[] {
  return bytes.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

export function chomp(line: ByteString): ByteString {
  return line.endsWith('\n') ? line.slice(0, -1) : line;
}

/** Orders strings by their code units, which for bytes is the order of the C locale. */
export function compareBytes(a: ByteString, b: ByteString): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** A stable sort by keys that are each made once. */
export function sortedBy<T>(items: readonly T[], keyOf: (item: T) => string, compare = compareBytes): T[] {
  const keyed = items.map((item) => ({ item, key: keyOf(item) }));
  return keyed.sort((a, b) => compare(a.key, b.key)).map(({ item }) => item);
}
