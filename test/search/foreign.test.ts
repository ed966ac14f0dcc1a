/** BibTeX, RIS, CSL-JSON and EndNote files as databases. */
import { describe, expect, test } from 'vitest';
import { run } from '../support/run.js';
import { citing, DIALECTS, EACH_DIALECT, filesOf, refer, strings } from './support.js';

const BIBTEX = String.raw`@book{lind:gulls:again, author = {Lind, {\AA}sa}, title = {Gulls Again}, year = 1995}

@book{lind:gulls, author = {Lind, {\AA}sa}, title = {Gulls}, year = 1990}
@book{terns, author = {Beck, Bo}, title = {Shore Birds}, year = 1980}
@book{arden81, author = {Arden, Ann}, title = {Terns}, year = 1981}
`;
const OTHERS = {
  RIS: 'TY  - BOOK\nAU  - Lind, Åsa\nTI  - Gulls\nPY  - 1990\nER  - \n',
  'CSL-JSON': '[{"id":"a","type":"book","title":"Gulls","author":[{"family":"Lind","given":"Åsa"}]}]',
  EndNote: '%0 Book\n%A Lind, Åsa\n%T Gulls\n%R 10.1000/gull\n%D 1990\n',
};

describe.each(EACH_DIALECT)('%s', (dialect) => {
  const cite = (contents, queries, ...flags) =>
    refer(dialect, citing(...queries), { files: filesOf(contents) }, ...flags);

  test.each(Object.entries(OTHERS))('cites from %s', async (_, refs) => {
    const { stdout, stderr, titles } = await cite({ refs }, ['asa gulls']);
    expect([titles, strings(stdout, 'A'), strings(stdout, 'R'), stderr]).toEqual([
      ['Gulls'],
      ['Åsa Lind'],
      [],
      '',
    ]);
  });

  test('an exact key beats every match by words', async () => {
    const found = await cite({ refs: BIBTEX }, ['lind:gulls', 'terns', 'arden terns']);
    expect(found).toMatchObject({ titles: ['Gulls', 'Shore Birds', 'Terns'], stderr: '', status: 0 });
  });

  test('an exact key counts in a later database too', async () => {
    const found = await cite(
      { refs: '%A Lind\n%T Other Gulls\n', more: BIBTEX },
      ['lind:gulls'],
      '-p',
      'more',
    );
    expect(found).toMatchObject({ titles: ['Gulls'], stderr: '' });
  });

  test('the key still finds its record after convert', async () => {
    const { stdout } = await run(['convert', 'bib'], { files: filesOf({ bib: BIBTEX }) });
    expect(await cite({ refs: stdout }, ['lind:gulls'])).toMatchObject({ titles: ['Gulls'], stderr: '' });
  });

  test('an ambiguous citation names the lines of the file', async () => {
    expect((await cite({ refs: BIBTEX }, ['lind gulls'])).stderr).toMatch(/\(refs:1\)\n.*\(refs:3\)\n$/);
  });

  test('a key that two entries have is ambiguous', async () => {
    const { stderr } = await cite({ refs: `${BIBTEX}@book{terns, title = {Later}}\n` }, ['terns']);
    expect(stderr).toMatch(/\(refs:4\)\n.*\(refs:6\)\n$/);
  });

  test('a lookup prints the keyed entry, and then the others', async () => {
    const tool = dialect === 'gnu' ? ['lkbib', '-n'] : ['lookbib'];
    const { stdout } = await run([...DIALECTS[dialect], ...tool, '-p', 'refs', 'terns'], {
      files: filesOf({ refs: BIBTEX }),
    });
    expect(stdout.match(/(?<=^%T ).*/gm)).toEqual(['Shore Birds', 'Terns']);
  });

  test("an index that took an EndNote file for refer's still opens", async () => {
    const files = filesOf({ refs: OTHERS.EndNote });
    await run(['--strict', 'pubindex', 'refs'], { files });
    expect(strings((await refer(dialect, citing('gulls'), { files })).stdout, 'A')).toEqual(['Åsa Lind']);
  });
});
