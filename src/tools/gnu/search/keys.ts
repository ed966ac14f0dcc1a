/** Which words an index keeps, and the slot of each. */
import type { ByteString } from '../../text/bytes.js';
import type { Matching } from './match.js';

export interface KeyRules extends Matching {
  readonly slots: number;
  readonly shortest: number;
  /** The words that are left out, truncated and in lower case. */
  readonly common: ReadonlySet<string>;
  /** Whether numbers other than the years 1900 to 1999 are kept. indxbib drops them. */
  readonly allNumbers: boolean;
}

/** One step of Weinberger's hash. The result stays below 2 to the 28th. */
export function hashStep(hash: number, character: number): number {
  const next = ((hash << 4) + character) | 0;
  return (next ^ ((next >>> 24) & 0xf0)) & 0x0fffffff;
}

export function hashOf(key: string): number {
  let hash = 0;
  for (let i = 0; i < key.length; i++) hash = hashStep(hash, key.charCodeAt(i));
  return hash;
}

/** Undefined for a word that the index does not keep. */
export function slotOf(word: string, rules: KeyRules): number | undefined {
  const key = word.slice(0, rules.truncate);
  if (key.length < rules.shortest || rules.common.has(key)) return undefined;
  if (!rules.allNumbers && /^\d+$/.test(key) && !/^19\d\d$/.test(key)) return undefined;
  return hashOf(key) % rules.slots;
}

/** The first `count` words of a common-words file, as keys. */
export function commonKeys(list: ByteString, count: number, truncate: number): Set<string> {
  const words = list.match(/[A-Za-z0-9]+/g) ?? [];
  return new Set(words.slice(0, count).map((word) => word.slice(0, truncate).toLowerCase()));
}
