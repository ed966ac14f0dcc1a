import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { run, scratchFolder } from '../support/run.js';

export const TURING = '%A A. M. Turing\n%T On Computable Numbers\n%J Proc. London Math. Soc.\n%D 1936\n';
export const HAMMING = '%A R. W. Hamming\n%T Error Correcting Codes\n%J Bell System Tech. J.\n%D 1950\n';
export const HOARE = '%A C. A. R. Hoare\n%T Quicksort\n%J Computer J.\n%D 1962\n';
export const CODD = '%A E. F. Codd\n%T A Relational Model of Data\n%J Comm. ACM\n%D 1970\n';
export const BLOOM = '%A B. H. Bloom\n%T Trade-offs in Hash Coding\n%J Comm. ACM\n%D 1970\n';

export const joined = (...records) => records.join('\n');

/** A host folder with these files, and ways to work in it. */
export function desk(files = {}) {
  const cwd = scratchFolder();
  const write = (name, data) => {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), data);
  };
  for (const [name, data] of Object.entries(files)) write(name, data);
  const read = (name, encoding = 'utf8') => readFileSync(join(cwd, name), encoding);
  const v = (line, options = {}) => run(Array.isArray(line) ? line : line.split(' '), { cwd, ...options });
  const ok = async (line, options = {}) => {
    const result = await v(line, options);
    expect({ line, said: result.status === 0 ? '' : result.stderr }).toEqual({ line, said: '' });
    return result;
  };
  /** Every file and its bytes. */
  const all = () =>
    Object.fromEntries(
      readdirSync(cwd, { recursive: true })
        .filter((name) => statSync(join(cwd, name)).isFile())
        .map((name) => [name, read(name, 'latin1')]),
    );
  const edit = (name, from, to) => write(name, read(name).replace(from, to));
  return { cwd, write, read, edit, v, ok, all };
}

/** The same, with db/papers indexed as db/Ind. */
export async function indexed(papers, others = {}) {
  const place = desk({ 'db/papers': papers, ...others });
  await place.ok('pubindex -o db/Ind db/papers');
  return place;
}
