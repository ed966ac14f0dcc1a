/** Files as people keep them, on which a citation once gave the wrong paper or a garbled one. */
import { describe, expect, test } from 'vitest';
import { run } from '../support/run.js';
import { citing, EACH_DIALECT, filesOf, record, refer, strings } from './support.js';

const WALLS = record('Ann Arden', 'Stone Walls', 1981);
const HEDGES = record('Bo Beck', 'Hedges', 1980);
const cite = (dialect, refs, query, ...flags) =>
  refer(dialect, citing(query), { files: filesOf({ refs }) }, ...flags);

const SLIPS = {
  'two records run together': [WALLS.trimEnd() + `\n${HEDGES}`, /refs:5: a second %T/],
  'lower-case fields': [HEDGES + '%a Ann Arden\n%t Stone Walls\n', /refs:5: every key letter .* lower case/],
  "EndNote's DOI": [`${HEDGES}%0 Book\n%A Arden, Ann\n%R 10.1000/wall\n`, /refs:7: this is EndNote's record/],
  'an indented field': ['%A Ann Arden\n  %T Stone Walls\n', /refs:2: this field is indented/],
  'a comment in a field': [
    '%A Ann Arden\n%T Walls\n# check this\n',
    /refs:3: refer has no comments.* %T field/,
  ],
};
const TIDY = `A title\n\n${WALLS}%A Cy Arden\n%T Notes\n#1 and #2\n%l Translator\n%X A remark\n# of no account\n%%O\n.\\" troff's own\n`;

describe.each(EACH_DIALECT)('%s', (dialect) => {
  test.each(['wu deep wells', 'deep wells 2019', 'Иванов deep wells'])('%s fails the run', async (query) => {
    const { status, stderr, titles } = await cite(dialect, record('Wei Li', 'Deep Wells', 2016), query);
    expect([status, titles]).toEqual([1, dialect === 'gnu' ? [] : ['Deep Wells']]);
    expect(stderr).toContain(`'${query.replace(/ ?deep wells ?/, '')}'`);
  });

  test('a word in the abstract is not searched, and the message says so', async () => {
    const { status, stderr } = await cite(dialect, '%A Ann Arden\n%X lichen\n', 'arden lichen');
    expect([status, stderr]).toEqual([1, expect.stringContaining("'lichen' is in the %X field")]);
  });

  test('a change of font does not break a word, and \\& hides it', async () => {
    const refs =
      record('Ann Arden', 'W\\s-2ALLS\\s0 Man\\&ual', 1978) + record('Bo Beck', 'W\\fIalls\\fP Manual', 1975);
    expect(await cite(dialect, refs, 'walls manual')).toMatchObject({
      titles: ['W\\fIalls\\fP Manual'],
      stderr: '',
    });
  });

  test('a disk image is not taken for a bibliography', async () => {
    const { status, stderr } = await cite(dialect, `${'\0'.repeat(512)}\n\n${WALLS}`, 'arden');
    expect([status, stderr]).toEqual([1, expect.stringContaining('refs: this is not text')]);
  });

  test('a Latin-1 record is found by a UTF-8 citation', async () => {
    const refs = Buffer.from(
      record('Jan Möller', 'Dams', 1978) + record('Ute Müller', 'Mills', 1979),
      'latin1',
    );
    expect((await cite(dialect, refs, 'Müller')).titles).toEqual(['Mills']);
  });

  test.each(Object.entries(SLIPS))('citing a record with %s warns', async (_, [refs, warning]) => {
    expect((await cite(dialect, refs, 'arden')).stderr).toMatch(warning);
  });

  test('a tidy record gets no warning', async () => {
    expect(await cite(dialect, TIDY, 'arden notes')).toMatchObject({ status: 0, stderr: '' });
  });

  test('a field that opens with a quote keeps it', async () => {
    const { titles } = await cite(dialect, record('Ann Arden', '"Dry" Walls', 1981), 'arden');
    expect(titles).toEqual(['""Dry" Walls']);
  });

  test.each([
    ['3–9', 1],
    ['3—9', 1],
    ['3\\(en9', 1],
    ['3-9', 1],
    ['39', 0],
  ])('pages %s', async (pages, isRange) => {
    expect((await cite(dialect, `%A Ann Arden\n%P ${pages}\n`, 'arden')).stdout).toContain(
      `.nr [P ${isRange}\n`,
    );
  });

  test.each([
    ['Ann\u00a0Arden', '1981'],
    ['Ann Arden', '1981-03-15'],
    ['Ann Arden', '15/03/1981'],
  ])('the label of %s, %s', async (author, date) => {
    const { stdout } = await cite(dialect, record(author, 'Walls', date), 'walls', '-l3,2');
    expect(strings(stdout, 'F')).toEqual(['Ard81a']);
  });

  test('a stray blank after .[ is dropped, with one warning', async () => {
    const place = { files: filesOf({ refs: WALLS }) };
    const { stdout, stderr } = await refer(dialect, citing('arden', 'walls').replaceAll('.[', '.[ '), place);
    expect(stdout).toBe((await refer(dialect, citing('arden', 'walls'), place)).stdout);
    expect(stderr).toMatch(/^[^\n]*:2: [^\n]*blank[^\n]*\n$/);
  });

  test('values may be detached from their flags', async () => {
    const attached = await cite(dialect, WALLS, 'arden', '-l3,2', '-sA+T', '-a1');
    expect(await cite(dialect, WALLS, 'arden', '-l', '3,2', '-s', 'A+T', '-a', '1')).toEqual(attached);
    expect(strings(attached.stdout, 'A')).toEqual(['Arden, Ann']);
  });
});

describe.each(['pubindex refs', 'mkey refs', 'gnu indxbib refs'])('%s', (command) => {
  const index = (refs) => run(command.split(' '), { files: filesOf({ refs }) });

  test.each(Object.entries(SLIPS))('warns of %s', async (_, [refs, warning]) => {
    expect(await index(refs)).toMatchObject({ status: 0, stderr: expect.stringMatching(warning) });
  });

  test('is silent on a tidy file', async () => {
    expect(await index(TIDY)).toMatchObject({ status: 0, stderr: '' });
  });
});

test.each([
  ['a record put in front', HEDGES + WALLS, /fits no record/],
  ['a record added', WALLS + HEDGES, /the record at byte 37 is not indexed/],
  ['an edit of the same size', WALLS.replace('Arden', 'Alden'), /the record at byte 0 has other words/],
])('%s makes the index stale, whatever the clock says', async (_, text, evidence) => {
  const files = filesOf({ refs: WALLS });
  await run(['pubindex', 'refs'], { files });
  files.replace([{ path: 'refs', data: Buffer.from(text), mtime: 0 }]);
  const verdict = await run(['verify', 'refs'], { files });
  expect([verdict.status, verdict.stdout.split('NO   up to date')[1]]).toEqual([
    1,
    expect.stringMatching(evidence),
  ]);
  for (const dialect of EACH_DIALECT)
    expect(await refer(dialect, citing('walls'), { files })).toMatchObject({
      titles: ['Stone Walls'],
      stderr: expect.stringMatching(evidence),
    });
});

describe('documents that work with GNU refer', () => {
  const gnu = (document) =>
    refer('gnu', document, { files: filesOf({ refs: WALLS + record('Ann Arden', 'Gates', 1981) }) });

  test('a blank after .[ stays in a citation with the # flag', async () => {
    const commands = `.R1\nshort-label "A.n ' (' D.y ')'"\n.R2\n`;
    expect((await gnu(`${commands}As\n.[ \n#\nwalls\n.]\nsays.\n`)).stdout).toContain('\nAs Arden (1981)\n');
  });

  test('date-as-label needs no argument', async () => {
    const { stdout } = await gnu(`.R1\naccumulate\ndate-as-label\n.R2\n${citing('walls', 'gates')}`);
    expect(strings(stdout, 'D')).toEqual(['1981a', '1981b']);
  });

  test('echo writes to standard error', async () => {
    expect(await gnu('.R1\necho two words\n.R2\n')).toMatchObject({ status: 0, stderr: 'two\nwords\n' });
  });

  test('.lf may have a quote before its name', async () => {
    expect((await gnu(`.lf 40 "my paper.ms\n${citing('nonesuch')}`)).stderr).toMatch(/ my paper\.ms:4\d: /);
  });
});

test.each([
  ['C', ['Abel', 'Zorn', 'Åberg']],
  ['en_US.UTF-8', ['Abel', 'Åberg', 'Zorn']],
  ['sv_SE.UTF-8', ['Abel', 'Zorn', 'Åberg']],
])('Utroff sorts by the locale %s', async (LANG, names) => {
  const files = filesOf({
    refs: ['Zorn', 'Åberg', 'Abel'].map((name) => record(`A. ${name}`, name, 1981)).join(''),
  });
  const { titles } = await refer('utroff', citing('zorn', 'aberg', 'abel'), { files, env: { LANG } }, '-s');
  expect(titles).toEqual(names);
});
