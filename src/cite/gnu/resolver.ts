/** From what a citation asks for to the reference that it gets. */
import type { Diagnostics } from '../../system/diagnostics.js';
import type { Run } from '../../system/run.js';
import type { Hit } from '../../search/hit.js';
import type { ByteString } from '../../base/bytes.js';
import { tidy } from '../../records/decoder.js';
import { guessText } from '../../records/encoding.js';
import type { Settings } from './commands/settings.js';
import { abbreviateName } from './fields/names.js';
import { parseFields, type Fields } from './fields/record.js';
import { Databases } from '../../tools/gnu/search/databases.js';
import { nearestMatches } from '../../tools/gnu/search/nearest.js';
import type { ReferenceList } from './list.js';
import type { Reference } from './reference.js';
import { fromFirstField, type Request } from './request.js';

const HITS_SHOWN = 3;

export class Resolver {
  readonly databases: Databases;
  private readonly diagnostics: Diagnostics;
  private hasDefault = false;

  constructor(
    private readonly settings: Settings,
    private readonly list: ReferenceList,
    run: Run,
  ) {
    this.databases = new Databases(run, ({ text }) => fromFirstField(text));
    this.diagnostics = run.diagnostics;
  }

  /** A citation that finds nothing still gets a reference, with only its own fields. `place` is for messages. */
  resolve({ query, fields: own }: Request, place: string): Reference {
    const { settings, list } = this;
    if (query === '' && own === '') this.diagnostics.fail(`${place}: empty citation`);
    const hit = query === '' ? undefined : this.search(query, place);
    const record = fromFirstField(hit?.record ?? '');
    const fields = parseFields(record, settings);
    if (own !== '') for (const [name, values] of parseFields(tidy(own), settings)) fields.set(name, values);
    this.abbreviate(fields);

    // Of two equal records in one file only the first is ever used, so its text identifies it.
    const identity = hit && record + hit.file.path;
    const earlier = identity === undefined ? undefined : list.find(identity);
    if (earlier && own !== '') {
      this.diagnostics.warn(`${place}: fields ignored, because this reference has been cited before`);
    }
    return earlier ?? list.add(fields, identity);
  }

  private abbreviate(fields: Fields): void {
    const { abbreviate, alphabet, initials } = this.settings;
    if (abbreviate === '') return;
    for (const name of new Set(abbreviate)) {
      const names = fields.get(name)?.map((value) => abbreviateName(alphabet.split(value), initials));
      if (names) fields.set(name, names);
    }
  }

  private search(query: ByteString, place: string): Hit | undefined {
    const { databases, settings, diagnostics } = this;
    if (settings.defaultDatabase && !this.hasDefault) {
      this.hasDefault = true;
      databases.addDefault();
    }
    const hits: Hit[] = [];
    for (const hit of databases.search(query, settings.matching)) {
      const isNew = !hits.some((other) => other.place === hit.place);
      if (isNew && hits.push(hit) > HITS_SHOWN) break;
    }
    if (hits.length === 1) return hits[0];

    const asked = `'${guessText(query).trim().replace(/\s+/g, ' ')}'`;
    if (hits.length > 1) {
      const shown = hits.map((hit, i) => (i < HITS_SHOWN ? hit.describe() : 'and more'));
      diagnostics.warn(`${place}: multiple matches for ${asked}; the first is used`, shown);
    } else if (databases.isEmpty) {
      diagnostics.fail(`${place}: no matches for ${asked}: no database is open (-p and REFER name them)`);
    } else diagnostics.fail(`${place}: no matches for ${asked}`, nearestMatches(query, databases.files));
    return hits[0];
  }
}
