/** How V7's refer gets from a query to a record, with its own idea of keys and its own messages. */
import { encodeText, lowerAscii, type ByteString } from '../base/bytes.js';
import type { Lookup, Resolved } from '../cite/lookup.js';
import { commonWords } from '../index/keys/common-words.js';
import { KEY_LENGTH } from '../index/keys/key-code.js';
import { rootOf } from '../system/path.js';
import type { Run } from '../system/run.js';
import { v7Tag, v7Text, type V7Hit } from './items.js';
import type { V7Searcher } from './search.js';
import { V7_DIGIT, V7_LETTER, type V7Wording } from './wording.js';

const WORD = new RegExp(`(?:${V7_LETTER.source}|${V7_DIGIT.source})+|.`, 'gs');
/** The tags of all the hits share this much room; a little more is caught, and more still wrecks the stack. */
const V7_ANSWER_BYTES = 400;
const V7_STACK_BYTES = 2600;
/** How much of a record V7 reads when no index has handed it over, and how much to show its title. */
const V7_RECORD_BYTES = 299;
const V7_CHOICE_BYTES = 511;

/**
 * Blanks out what is no key. V7 counts a word's letters and digits apart, and then blanks
 * as many bytes from the word's end as it has letters, so a word that mixes the two survives in part.
 */
function blanked(word: ByteString, common: ReadonlySet<ByteString>): ByteString {
  const letters = [...word].filter((byte) => V7_LETTER.test(byte)).length;
  if (letters === 0) return /^19\d\d$/.test(word) ? word : ' '.repeat(word.length);
  const dropped = word.length < 3 || common.has(word.slice(-letters));
  return dropped ? word.slice(0, -letters).padEnd(word.length) : word;
}

export class V7Lookup implements Lookup {
  private common?: ReadonlySet<ByteString>;

  constructor(
    private readonly run: Run,
    private readonly searcher: V7Searcher,
    private readonly names: readonly string[],
    private readonly wording: V7Wording,
  ) {}

  resolve(text: ByteString): Resolved | undefined {
    const { run } = this;
    this.wording.check(text);
    const query = lowerAscii(text).replace(WORD, (word) => blanked(word, (this.common ??= commonWords(run))));
    let [answer, record] = ['', ''];
    for (const name of this.names) {
      const hits = this.search(name, query);
      record = hits.find(({ isListed }) => !isListed)?.text ?? record;
      answer += this.tagsOf(hits);
      if (answer.length > 512) run.errorAsV7('Accumulated answers too large');
      if (answer.includes('\n')) break;
    }
    const tags = answer.split('\n').slice(0, -1);
    if (tags.length === 0) return void run.sayAsV7(`No such paper ${query}\n`);
    if (tags.length > 1) {
      run.sayAsV7(`too many hits for '${query}'\n${tags.map((tag) => this.titleOf(tag)).join('')}`);
      // Showing the titles has cut the answer down to its first file name, so the top of that file stands for the record.
      answer = tags[0].split(':', 1)[0];
    }
    return { identity: answer, record: record || this.deliver(answer, V7_RECORD_BYTES) };
  }

  private search(name: string, query: ByteString): V7Hit[] {
    this.searcher.open(name);
    const words = (!this.searcher.index ? query : query.replace(/[\x80-\xff].*/s, '')).match(/[^ ]+/g) ?? [];
    return this.searcher.search(words.map((word) => word.slice(0, KEY_LENGTH)));
  }

  private tagsOf(hits: readonly V7Hit[]): ByteString {
    const folder = encodeText(this.searcher.tagFolder);
    const tags = hits.map(({ line, isListed, tag }) => {
      const path = isListed || folder === '' || rootOf(line) !== '' ? line : `${folder}/${line}`;
      // Cutting off the key-file part takes the newline too, and refer counts hits by newlines.
      return tag.keys && !isListed ? path : `${path}\n`;
    });
    const { length } = tags.join('');
    if (length >= V7_STACK_BYTES)
      this.run.stop(`the hits overrun V7's ${V7_ANSWER_BYTES} bytes for their tags`);
    if (length >= V7_ANSWER_BYTES) this.run.assertionAsV7('refer2.c', 88);
    return tags.join('');
  }

  /** From the working directory, wherever the tag was made. */
  private deliver(line: ByteString, limit: number): ByteString {
    const { file, span } = v7Tag(this.run, line);
    return v7Text(this.run, this.searcher.dataFiles.get(file), span, limit);
  }

  private titleOf(tag: ByteString): ByteString {
    const text = this.deliver(tag, V7_CHOICE_BYTES);
    if (text === '')
      this.run.stop(`${tag}: V7's refer cannot open this from its own folder, and shows stray memory`);
    const title = /(?:^|\n)[%.]T[^]([^\n]{0,70})/.exec(text)?.[1];
    return title === undefined ? `??? at ${tag.split(':', 1)[0]}\n` : `${title}\n`;
  }
}
