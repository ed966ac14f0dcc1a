/** A made-up bibliography of a given shape, to stand in for Lesk's. */
import { seeded } from './generate.js';

export interface Shape {
  readonly records: number;
  readonly bytes: number;
  /** Every occurrence counts. */
  readonly keys: number;
  readonly distinctKeys: number;
}

const [FIRST_YEAR, YEARS] = [1950, 29];
const [CONSONANTS, VOWELS] = ['bdfgklmnprstvz', 'aeiou'];
/** Past this many letters, a word's letters make no difference to its key. */
const KEY_LETTERS = 6;
/** The word of rank r is drawn in proportion to 1 / (r + this): Zipf's law with a flatter top. */
const RANK_OFFSET = 10;

class Dice {
  readonly fraction: () => number;

  constructor(seed: number) {
    this.fraction = seeded(seed);
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  /** Consonants and vowels by turns. */
  letters(count: number): string {
    const from = (choices: string): string => choices[this.below(choices.length)];
    return Array.from({ length: count }, (_, at) => from(at % 2 === 0 ? CONSONANTS : VOWELS)).join('');
  }

  shuffle<T>(items: T[]): T[] {
    for (let at = items.length - 1; at > 0; at--) {
      const other = this.below(at + 1);
      [items[at], items[other]] = [items[other], items[at]];
    }
    return items;
  }
}

/** `count` words in random order, in which each of `distinct` words is used at least once. */
function wordsOf(dice: Dice, count: number, distinct: number): string[] {
  const unique = new Set<string>();
  while (unique.size < distinct) unique.add(dice.letters(KEY_LETTERS));
  const vocabulary = [...unique];
  const rank = (): number => RANK_OFFSET * ((1 + distinct / RANK_OFFSET) ** dice.fraction() - 1);
  const repeats = Array.from({ length: count - distinct }, () => vocabulary[Math.floor(rank())]);
  return dice.shuffle([...vocabulary, ...repeats]);
}

/** Deals words to records: five to each, and the rest at random. */
function deal(dice: Dice, words: readonly string[], records: number): string[][] {
  const hands = Array.from({ length: records }, (): string[] => []);
  words.forEach((word, at) => hands[at < 5 * records ? at % records : dice.below(records)].push(word));
  return hands;
}

/** A record whose keys are its words and a year. Its initial, volume and pages give none. */
function recordOf(dice: Dice, [author, journal, ...title]: readonly string[]): string {
  const page = 1 + dice.below(900);
  return [
    `%A ${dice.letters(1).toUpperCase()}. ${author}`,
    `%T ${title.join(' ')}`,
    `%J ${journal}`,
    `%V ${1 + dice.below(40)}`,
    `%P ${page}-${page + 1 + dice.below(30)}`,
    `%D ${FIRST_YEAR + dice.below(YEARS)}\n`,
  ].join('\n');
}

/** Adds `extra` letters in all, at random, to the ends of the text's words. Their keys stay as they are. */
function lengthen(dice: Dice, text: string, extra: number): string {
  const word = /[a-z]+/g;
  const tails = new Array<number>(text.match(word)?.length ?? 0).fill(0);
  for (let left = extra; left > 0; left--) tails[dice.below(tails.length)]++;
  let at = 0;
  return text.replace(word, (key) => key + dice.letters(tails[at++]));
}

/** Records of exactly this shape, for shapes near Lesk's. Each word is drawn without regard to the others. */
export function bibliographyShaped(shape: Shape, seed: number): string {
  const dice = new Dice(seed);
  const words = wordsOf(dice, shape.keys - shape.records, shape.distinctKeys - YEARS);
  const text = deal(dice, words, shape.records)
    .map((hand) => recordOf(dice, hand))
    .join('\n');
  return lengthen(dice, text, shape.bytes - text.length);
}
