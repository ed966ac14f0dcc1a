/**
 * The search behind refer, lookbib and lkbib, in every dialect: the index proposes, and the record decides.
 * docs/cite.md has the rule.
 */
import type { ByteString } from '../base/bytes.js';
import { V7ReferError } from '../base/errors.js';
import { GnuIndex } from '../index/gnu/stored.js';
import type { Database } from './database.js';
import { matchOf, type Match } from './match.js';
import { Fit, readQuery, type Rule } from './query.js';

/** A GNU index says which fields are searched and how words are cut, whatever the run's settings are. */
export function ruleFor({ index }: Database, rule: Rule): Rule {
  if (rule.common || !(index instanceof GnuIndex)) return rule;
  return { ...rule, ignore: index.recipe.ignore, truncate: index.recipe.truncate };
}

/** Those that are as good as the first. V7 and Utroff take them all from one database. */
export function bestOf(matches: readonly Match[], { common }: Rule): Match[] {
  const best = matches.filter(({ rank }) => rank === matches[0].rank);
  return common ? best.filter(({ database }) => database === best[0].database) : best;
}

/** The entries whose key in a BibTeX or other such file is the query. It counts in whichever database it is. */
function keyedBy(query: ByteString, databases: Iterable<Database>): Match[] {
  const key = query.replace(/^[ \t\n]+|[ \t\n]+$/g, '');
  const matches: Match[] = [];
  try {
    for (const database of /[ \n]/.test(key) ? [] : databases)
      for (const hit of database.keyed(key))
        matches.push({ hit, database, doubts: [], fit: Fit.Typed, rank: -1 });
  } catch (error) {
    // A database that cannot be opened is reported if the search by words reaches it.
    if (!(error instanceof V7ReferError)) throw error;
  }
  return matches;
}

/**
 * The matches, the best first, and otherwise in the order of the files. `databases` may open each only
 * when the search reaches it, and it ends once there are `enough` matches that none can better.
 */
export function findRecords(
  databases: Iterable<Database>,
  query: ByteString,
  usual: Rule,
  enough = Infinity,
): Match[] {
  const collect = (isLastResort: boolean): Match[] => {
    const matches: Match[] = [];
    let perfect = 0;
    for (const database of databases) {
      const rule = ruleFor(database, usual);
      const words = readQuery(query, rule);
      const needed = words.filter(({ role }) => role === 'key' || (role === 'dropped' && !isLastResort));
      const stems = needed.map((word) => (isLastResort ? word.start : word.stem));
      for (const hit of stems.length > 0 ? database.candidates(stems, rule) : []) {
        const match = matchOf(hit, words, rule, database);
        if (!match || (match.fit >= Fit.Start && !isLastResort)) continue;
        matches.push(match);
        if (match.rank === 0 && ++perfect === enough) break;
      }
      if (perfect >= (rule.common ? 1 : enough)) break;
    }
    return matches.sort((a, b) => a.rank - b.rank);
  };
  const keyed = keyedBy(query, databases);
  if (keyed.length > 0 && usual.isCiting) return keyed;
  let matches = collect(false);
  // Anything short of a match as typed is settled by reading the data.
  if (matches[0]?.fit !== Fit.Typed && [...databases].filter((each) => each.distrust()).length > 0)
    matches = collect(false);
  if (keyed.length > 0)
    return [
      ...keyed,
      ...matches.filter(({ hit }) => !keyed.some((each) => each.hit.identity === hit.identity)),
    ];
  return matches.length > 0 || !usual.common ? matches : bestOf(collect(true), usual);
}
