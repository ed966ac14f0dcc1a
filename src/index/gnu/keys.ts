/** Which words an index keeps, and the slot of each. */
import type { Files } from '../../system/system.js';
import { toByteString } from '../../base/bytes.js';
import { keysOf, type Matching } from '../../tools/gnu/search/match.js';

export interface KeyRules extends Matching {
  readonly slots: number;
  readonly shortest: number;
  /** The words that are left out, truncated and in lower case. */
  readonly common: ReadonlySet<string>;
  /** Whether numbers other than the years 1900 to 1999 are kept. indxbib drops them. */
  readonly allNumbers: boolean;
}

/** The hash of a key, given that of all but its last character. It wraps at 32 bits. */
export function hashStep(hash: number, character: number): number {
  return (Math.imul(hash, 65_587) + character) | 0;
}

export function slotOfHash(hash: number, slots: number): number {
  return ((hash >>> 0) % (slots >>> 0)) | 0;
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
  if (!rules.allNumbers && key < 'a' && /^(?!19\d\d$)\d+$/.test(key)) return undefined;
  return slotOfHash(hashOf(key), rules.slots);
}

export function commonWordsIn(files: Files, path: string): string[] {
  return keysOf(toByteString(files.readFile(path)));
}

export function commonKeys(words: readonly string[], truncate: number): Set<string> {
  return new Set(words.map((word) => word.slice(0, truncate)));
}
