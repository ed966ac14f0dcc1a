/** The place in a work that a citation points to: `12`, `pp. 12-14`, `chap. 3`. */

export interface Locator {
  /** CSL's name for the kind of place. */
  readonly label: string;
  readonly value: string;
  /** The text after it. */
  readonly rest: string;
}

/** The short forms of each kind. Its name, with or without an s, serves too. */
const LABELS: Readonly<Record<string, string>> = {
  page: 'p pp',
  book: 'bk bks',
  chapter: 'ch chs chap chaps',
  column: 'col cols',
  figure: 'fig figs',
  folio: 'fol fols',
  issue: 'no nos number numbers',
  line: 'l ll',
  note: 'n nn',
  opus: 'op opp',
  paragraph: 'para paras ¶ ¶¶',
  part: 'pt pts',
  section: 'sec secs sect § §§',
  verse: 'v vv',
  volume: 'vol vols',
};

const NUMBER = String.raw`(?:\p{L}{0,2}\.?\d+(?:[.:]\d+)*\p{L}{0,2}|(?=[ivxlc])c{0,3}(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3}))(?![\p{L}\d])`;
const NUMBERS = new RegExp(String.raw`^${NUMBER}(?:\s*(?:--?|[–,&])\s*${NUMBER}(?!\.\s*\d))*`, 'iu');

function labelFor(word: string): string | undefined {
  return Object.keys(LABELS).find((name) => [name, `${name}s`, ...LABELS[name].split(' ')].includes(word));
}

function numbersAt(text: string, label: string): Locator | undefined {
  const value = NUMBERS.exec(text)?.[0];
  return value ? { label, value: value.replace(/--/g, '-'), rest: text.slice(value.length) } : undefined;
}

/** The locator that starts `text`, if one does. Numbers alone are pages. */
export function parseLocator(text: string): Locator | undefined {
  const [start = '', word = ''] = /^(\p{L}+(?=[.\s])|[§¶]+)\.?\s*/u.exec(text) ?? [];
  const label = labelFor(word.toLowerCase());
  return (label && numbersAt(text.slice(start.length), label)) || numbersAt(text, 'page');
}
