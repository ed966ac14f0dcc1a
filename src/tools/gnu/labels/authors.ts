/** The `@` of a label: as few of the authors' names as tell the references of a sorted list apart. */
import type { ByteString } from '../../text/bytes.js';
import { spelling, type Alphabet } from '../fields/alphabet.js';
import { jointAfter, parseName, type NameJoints } from '../fields/names.js';
import { nameKey, wordsKey } from '../fields/sort-key.js';

export interface EtAl {
  readonly text: ByteString;
  /** The fewest authors worth leaving out, and the fewest that there must be in all. */
  readonly minOmitted: number;
  readonly minTotal: number;
}

export interface AuthorRules {
  readonly alphabet: Alphabet;
  readonly joints: NameJoints;
  readonly etAl?: EtAl;
}

export class AuthorList {
  /** How many of the first names in the list are needed to identify it; 0 until that is known. */
  needed = 0;
  /** The places in the list where the last name is enough. */
  readonly lastNameOnly = new Set<number>();

  constructor(readonly names: readonly ByteString[]) {}

  text({ alphabet, joints, etAl }: AuthorRules): ByteString {
    const { names, needed } = this;
    const cut =
      etAl?.text &&
      etAl.minOmitted > 0 &&
      needed > 0 &&
      names.length - needed >= etAl.minOmitted &&
      names.length >= etAl.minTotal;
    return (cut ? names.slice(0, needed) : names)
      .map((name, i) => {
        const shown = this.lastNameOnly.has(i) ? spelling(parseName(alphabet.split(name)).last) : name;
        return shown + (cut && i === needed - 1 ? etAl.text : jointAfter(i, names.length, joints));
      })
      .join('');
  }
}

/** Splits `items` wherever the key changes. */
function runsOf<T>(items: readonly T[], keyOf: (item: T) => string | undefined): T[][] {
  const runs: T[][] = [];
  let previous: string | undefined;
  for (const item of items) {
    const key = keyOf(item);
    if (runs.length > 0 && key === previous) runs[runs.length - 1].push(item);
    else runs.push([item]);
    previous = key;
  }
  return runs;
}

/**
 * Works out what each list needs. The lists are in order of authors, so they form a tree: each
 * group agrees on its first `place` authors, and an author is needed wherever the tree branches.
 */
export function disambiguate(sorted: readonly AuthorList[], alphabet: Alphabet): void {
  const groups = [{ lists: sorted, place: 0 }];
  for (let group; (group = groups.pop());) {
    const { lists, place } = group;
    const longer = lists.filter(({ names }) => names.length > place);
    const glyphsOf = ({ names }: AuthorList): ReturnType<Alphabet['split']> => alphabet.split(names[place]);
    const families = runsOf(longer, (list) => wordsKey(parseName(glyphsOf(list)).last)).map((family) =>
      runsOf(family, (list) => nameKey(glyphsOf(list))),
    );
    const people = families.flat();
    const needed =
      people.length > 1 ? place + 1 : people.length === 1 && longer.length < lists.length ? place : 0;
    for (const list of longer) list.needed = Math.max(list.needed, needed);
    for (const [person, namesake] of families) {
      if (!namesake) for (const list of person) list.lastNameOnly.add(place);
    }
    for (const person of people) groups.push({ lists: person, place: place + 1 });
  }
}
