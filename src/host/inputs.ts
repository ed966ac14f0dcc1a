/**
 * What this process has read, so that no write replaces it under any name or link. Only the
 * command keeps the list: a program that uses the library may well read a file and then change it.
 */
import { isInputError } from '../system/output.js';
import { identityAt } from './identity.js';

type Source = string | number;

/** The names for messages, by place or descriptor. They are identified only when an old file is at stake. */
let sources: Map<Source, string> | undefined;
const identified = new Map<string, string>();

/** Begins a command, with an empty list. */
export function watchInputs(): void {
  sources = new Map();
  identified.clear();
}

export function noteInput(source: Source, name = `${source}`): void {
  if (sources && !sources.has(source)) sources.set(source, name);
}

/** The name under which the file at `place` has been read, if it has. */
export function readAs(place: string): string | undefined {
  const identity = sources && identityAt(place);
  if (!sources || identity === undefined) return undefined;
  for (const [source, name] of sources) {
    const found = identityAt(source);
    if (found !== undefined && !identified.has(found)) identified.set(found, name);
  }
  sources.clear();
  return identified.get(identity);
}

export function refuseInput(path: string, place: string): void {
  const input = readAs(place);
  if (input !== undefined) throw isInputError(path, input === place ? path : input);
}

/** Before a file is rightly replaced or removed: the host may give its number to another. */
export function forgetInput(place: string): void {
  if (identified.size > 0) identified.delete(identityAt(place) ?? '');
}
