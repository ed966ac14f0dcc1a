/** Seeded bibliographies, flag sets and documents, for comparing with real V7. Half of them are untidy. */
import { seeded } from '../../bench/generate.js';

const WORDS =
  `program programs programming language languages comm common communication theory theorem data database
  the for about against development beforehand system systems unix on of a An and by C 3rd x86 a1 1984 2008 19th 42
  aaa aaaa abab banana ananas error errors correct codes coding sort sorting search index inverted dkwqih hash
  Time-Sharing man-month I/O O'Neil NASA eArly`.split(/\s+/);
const ODD_WORDS = [
  'Gödel',
  'Ärger',
  'Erdős',
  'naïve',
  '\\fIitalic\\fP',
  'U\\s-2NIX\\s0',
  '(Eds.)',
  'etc.',
  'why?',
  '%',
  '.x',
  'http://a.b/c?d',
];
const SURNAMES = [
  'Aho',
  'Hall',
  'Knuth',
  'Lesk',
  'McIlroy',
  'von Neumann',
  'Smith',
  'Smith',
  'Wirth',
  "O'Neil",
  'Li',
  'de la Vallee-Poussin',
];
const GIVEN = ['A. V.', 'D. E.', 'M.', 'John', 'Mary Ann', 'J.-P.'];

export function randomCase(seed) {
  const random = seeded(seed);
  const below = (limit) => Math.floor(random() * limit);
  const chance = (odds) => random() < odds;
  const pick = (choices) => choices[below(choices.length)];
  const some = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make);
  const flags = (odds, ...choices) =>
    choices.filter(() => chance(odds)).map((flag) => (Array.isArray(flag) ? pick(flag) : flag));
  const untidy = seed % 2 === 1;
  const rarely = (odds) => untidy && chance(odds);

  const madeUp = () => some(2, 3, () => pick('bdgklmnprst') + pick('aeiou')).join('');
  const word = () => (rarely(0.03) ? pick(ODD_WORDS) : chance(0.5) ? madeUp() : pick(WORDS));
  const words = (least, most) => some(least, most, word).join(' ');
  const name = () => {
    const [given, surname] = [pick(GIVEN), pick(SURNAMES)];
    if (rarely(0.2))
      return pick([`${surname}, ${given}`, surname, `${given} ${surname} (ed.)`, `${given} Gödel`]);
    return `${given} ${surname}${chance(0.1) ? ', Jr.' : ''}`;
  };
  const field = (letter, value) => {
    if (rarely(0.04))
      return pick([
        `%${letter}`,
        `%${letter}${value}`,
        `%${letter} ${value} `,
        `.${letter} ${value}`,
        `%%${letter}\n${value}`,
        `%${letter}  ${value}`,
      ]);
    return `%${letter} ${value}${chance(0.08) ? `\n${rarely(0.3) ? pick(['NASA ', 'IT ', 'AD ']) : ''}${madeUp()} ${words(0, 3)}`.trimEnd() : ''}`;
  };
  const fields = () => {
    const lines = [
      ...some(rarely(0.1) ? 0 : 1, rarely(0.02) ? 31 : 3, () => field('A', name())),
      field(
        'T',
        pick(['', '', 'The ', 'A ', 'An ']) + words(1, rarely(0.06) ? 120 : 5) + pick(['', '', '?', '.']),
      ),
      ...some(0, 3, () => field(pick('JBRGIMOKEQVXZ#'), words(1, 3))),
      ...(chance(0.4) ? [field('P', pick(['12', '12-34']))] : []),
      ...(rarely(0.2) ? [] : [field('L', madeUp() + pick(['', '-']))]),
      ...(rarely(0.1)
        ? []
        : [field('D', pick(['', 'May ']) + pick([1968, 1968, 1975, 1979, untidy ? 2008 : 1950]))]),
    ];
    return chance(0.15) ? [...lines.slice(1), lines[0]] : lines;
  };
  const records = (most) =>
    some(1, most, () => (chance(0.05) ? ['.[', ...fields(), '.]'] : fields()).join('\n'));
  const file = (list) => {
    const text = list
      .map((record) => `${record}\n${rarely(0.1) ? pick([' \n', '\n\n', '\t\n']) : '\n'}`)
      .join('');
    return rarely(0.03)
      ? text.replaceAll('\n', '\r\n')
      : rarely(0.1)
        ? text.trimEnd()
        : `${text.trimEnd()}\n`;
  };

  const [first, second] = [records(chance(0.1) ? 60 : 14), records(5)];
  const query = (least = untidy ? 1 : 3) => {
    const own = pick(chance(0.8) ? first : second)
      .slice(0, 300)
      .replace(/^[%.][XZ#].*(\n[^%.].*)*/gm, '')
      .match(/[^\s%]{3,}/g) ?? ['none'];
    return (
      [...new Set(some(least, 5, () => (chance(0.04) ? word() : pick(own))))]
        .filter((one) => !/^[.$]/.test(one))
        .join(' ') || 'none'
    );
  };
  const keys = () =>
    query(1)
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, ' ');
  const citation = () => {
    const body = chance(0.1)
      ? fields()
      : [rarely(0.02) ? pick(['', 'the', 'of a']) : query(), ...(chance(0.15) ? fields().slice(0, 2) : [])];
    return [
      `.[${chance(0.08) ? pick([' (', '<']) : ''}`,
      ...body,
      `.]${chance(0.08) ? pick([')', ', p. 3']) : ''}`,
    ];
  };
  const document = () => {
    const text = () =>
      rarely(0.1)
        ? pick(['', '.PP', 'blank. ', words(60, 90)])
        : `Text ${words(0, 4)}`.trimEnd() + pick(['', '.', ',', ';']);
    const lines = some(1, 9, () => [
      ...some(rarely(0.1) ? 0 : 1, 2, text),
      ...some(1, chance(0.2) ? 3 : 1, citation).flat(),
    ]).flat();
    return `${[...lines, ...(chance(0.5) ? [...(rarely(0.3) ? [] : ['End']), '.[', '$LIST$', '.]', 'After'] : [])].join('\n')}\n`;
  };

  const slots = `-h${pick([1, 7, 97, 256, 997, 997])}`;
  const index = `mkey a b | inv -n ${slots} Ind`;
  const change = () => (rarely(0.1) ? ['sleep 2', 'echo >>a', 'cat b >>a'] : []);
  const mkey = () =>
    [
      'mkey',
      ...flags(
        0.25,
        '-s',
        '-w',
        ['-k1', '-k5', '-k0'],
        ['-l1', '-l2', '-l5', '-l7'],
        ['-n0', '-n30', '-n400'],
        ['-i AD', '-i T'],
        '-c q',
      ),
    ].join(' ');
  const search = () =>
    flags(0.15, '-a', '-g', '-P', ['-F1', '-Fn', '-F2'], ['-Ty', '-T1'], '-C1', '-l 3').join(' ');
  const style = () =>
    flags(
      0.2,
      '-e',
      ['-s', '-sT', '-sA+D', '-sDA2', '-sLJ'],
      ['-l', '-l3', '-l3,2', '-l,2'],
      ['-k', '-kD', '-kA'],
      ['-a', '-a1'],
      ['-cA', '-cTJ'],
      ['-b', '-b1'],
    ).join(' ');
  const script = pick([
    () => [`${mkey()} a b`, `${mkey()} <a`, `${mkey()} -f list`],
    () => [
      `mkey a | inv ${flags(0.4, '-n', '-v', '-d', slots).join(' ')} Ind`,
      ...(untidy ? ['mkey b | inv -v Ind'] : []),
    ],
    () => [index, ...change(), `hunt ${search()} Ind <q`, `echo ${keys()} | hunt ${search()} Ind`],
    () => [index, `lookbib ${pick(['', '-Ty ', '-Fn '])}-p Ind <doc`, `lookbib -p Ind ${keys()}`],
    () => [index, ...change(), `refer -n -p Ind ${style()} doc`],
    () => [index, `refer -n -p Ind ${style()} doc doc2`],
    () => [`refer -n -p a -p b ${style()} doc`],
    () => [
      'mkdir s',
      'cp a s',
      'cd s',
      `mkey a | inv -n ${slots} Ind`,
      'cd ..',
      `refer -n ${pick(['-p b -p s/Ind', '-p s/Ind -p b'])} ${style()} <doc`,
    ],
  ])();
  const inputs = {
    a: file(first),
    b: file(second),
    q: `${some(1, 6, keys).join('\n')}\n`,
    list: 'a\nb\n',
    doc: document(),
    doc2: document(),
  };
  return {
    name: `seed ${seed}`,
    cmd: `${script.join('\n')}\n`,
    inputs: Object.fromEntries(Object.entries(inputs).map(([path, text]) => [path, Buffer.from(text)])),
  };
}
