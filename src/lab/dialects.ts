/** The Dialects panel: one document through three generations of refer. */
import { button, byId, fill, h, set } from './dom.js';
import { onFile, readBytes, textOf } from './files.js';
import { transcript } from './listing.js';
import { ASSETS } from './model/assets.js';
import { messageOf } from './model/outcome.js';
import { runPipeline, systemWith, wordsIn, type ToolName } from './model/shell.js';
import { REFS, type Workspace } from './model/workspace.js';

const MAX_PAPER_BYTES = 1 << 20;

const DIALECTS: readonly (readonly [id: string, tool: ToolName])[] = [
  ['v7', 'refer'],
  ['gnu', 'gnu refer'],
  ['utroff', 'utroff refer'],
];

/** The flags for each dialect, in the order above. */
const STYLES: Readonly<Record<string, readonly string[]>> = {
  Footnotes: ['', '', ''],
  'A sorted list': ['-sA -a1', '-sA -a1', '-sA -a1'],
  Labels: ['-l3,2', '-l3,2', '-l3,2'],
  'Each its own way': ['-l -sA', '--style author-date', '-i -P -sA'],
};

export function dialectsPanel(workspace: Workspace): () => void {
  const paper = byId<HTMLTextAreaElement>('paper');
  const flags = DIALECTS.map(([id]) => byId<HTMLInputElement>(`${id}-flags`));
  paper.value = ASSETS.paper;
  for (const field of [paper, ...flags]) field.addEventListener('input', workspace.redraw);
  onFile('paper', 'dialects-panel', async (file) => {
    try {
      paper.value = textOf(file.name, await readBytes(file, MAX_PAPER_BYTES));
      workspace.redraw();
    } catch (error) {
      fill('paper-problem', h('p.problem', messageOf(error)));
    }
  });

  const choice = ([name, values]: [string, readonly string[]]): HTMLElement => {
    const choose = (): void => (flags.forEach((field, at) => (field.value = values[at])), workspace.redraw());
    const isChosen = flags.every(({ value }, at) => value === values[at]);
    return set(button('button', name, choose, name), { 'aria-pressed': isChosen });
  };

  return () => {
    const { bibliography, strict } = workspace.settings;
    const { files } = workspace.v7Index.value?.system ?? systemWith({ [REFS]: bibliography });
    const results = DIALECTS.map(([, tool], at) =>
      runPipeline(files, [[tool, '-n', '-p', REFS, ...wordsIn(flags[at].value)]], { strict }, paper.value),
    );
    fill('paper-problem');
    fill('styles', Object.entries(STYLES).map(choice));
    DIALECTS.forEach(([id], at) => {
      const { status } = results[at];
      const failure = status !== 0 && h('span.line.stderr', `exit status ${status}\n`);
      fill(`${id}-output`, failure, transcript(results[at], at > 0 ? results[0] : undefined));
    });
  };
}
