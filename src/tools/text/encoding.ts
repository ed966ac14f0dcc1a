/** How a file spells its characters, and their conversion to UTF-8. */
import { V7ReferError } from '../../errors.js';
import { encodeText, isAscii, toBytes, toByteString, type ByteString } from './bytes.js';

/** `bytes` covers ASCII, UTF-8 and Latin-1, which agree on everything that gives a file its structure. */
export type Encoding = 'bytes' | 'utf-16le' | 'utf-16be';

/** How much of the start of a file `detectEncoding` looks at. */
export const HEAD_BYTES = 512;

/** UTF-16 shows by its byte-order mark or, without one, by a zero in every other byte. */
export function detectEncoding(name: string, bytes: Uint8Array): Encoding {
  const head = toByteString(bytes.subarray(0, HEAD_BYTES));
  if (/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(head)) {
    throw new V7ReferError('BAD_INPUT', `${name}: this is UTF-32; save it as UTF-8`);
  }
  if (head.startsWith('\xff\xfe')) return 'utf-16le';
  if (head.startsWith('\xfe\xff')) return 'utf-16be';
  if (/^([\t-~]\0){3}/.test(head)) return 'utf-16le';
  if (/^(\0[\t-~]){3}/.test(head)) return 'utf-16be';
  return 'bytes';
}

/** The UTF-8 for bytes that start on a character boundary. `bytes` pass unchanged. */
export function transcode(bytes: Uint8Array, encoding: Encoding): ByteString {
  if (encoding === 'bytes') return toByteString(bytes);
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return encodeText((encoding === 'utf-16be' ? units.swap16() : units).toString('utf16le'));
}

export function isUtf8(bytes: ByteString): boolean {
  return isAscii(bytes) || encodeText(toBytes(bytes).toString()) === bytes;
}

/** What Windows puts at 0x80 to 0x9f, where Latin-1 has only control characters. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function fromWindows1252(bytes: ByteString): ByteString {
  return encodeText(bytes.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]));
}

/** The text of bytes that are either UTF-8 or Latin-1, for matching and for messages. */
export function guessText(bytes: ByteString): string {
  if (isAscii(bytes)) return bytes;
  return toBytes(isUtf8(bytes) ? bytes : fromWindows1252(bytes)).toString();
}
