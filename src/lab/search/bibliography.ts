/** The bibliography: typed, opened or dropped. A file's own bytes are kept until it is edited. */
import { counted, grouped } from '../../base/phrases.js';
import { checkBibliography } from '../../records/formats.js';
import { byId, fill, h, problemOf } from '../dom.js';
import { onFile, readBytes, textOf } from '../files.js';
import { listing } from '../listing.js';
import { messageOf } from '../model/outcome.js';
import { EXAMPLE, REFS, type Workspace } from '../model/workspace.js';

export const MAX_BIBLIOGRAPHY_BYTES = 8 << 20;
/** Typing into more than this is slow in any browser. */
const EDITABLE_BYTES = 1 << 19;
const PREVIEW_BYTES = 1 << 15;

/** Makes these bytes the bibliography, unless they are plainly something else. */
export function adopt(workspace: Workspace, name: string, bibliography: Buffer): void {
  checkBibliography(name, bibliography);
  workspace.change({ bibliography, filler: 0 });
}

export function bibliographyEditor(workspace: Workspace): () => void {
  const editor = byId<HTMLTextAreaElement>('bibliography');
  let shown: Buffer | undefined;
  editor.addEventListener('input', () =>
    workspace.change({ bibliography: (shown = Buffer.from(editor.value)) }),
  );
  byId('bibliography-reset').addEventListener('click', () => workspace.change(EXAMPLE));
  onFile('bibliography', 'search-panel', async (file) => {
    try {
      adopt(workspace, file.name, await readBytes(file, MAX_BIBLIOGRAPHY_BYTES));
    } catch (error) {
      fill('bibliography-notes', h('p.problem', messageOf(error)));
      byId('bibliography-notes').scrollIntoView({ block: 'nearest' });
    }
  });

  return () => {
    const { index, settings } = workspace;
    const { bibliography, filler } = settings;
    if (shown !== bibliography) {
      editor.readOnly = bibliography.length > EDITABLE_BYTES;
      const bytes = editor.readOnly ? bibliography.subarray(0, PREVIEW_BYTES) : bibliography;
      editor.value = textOf(REFS, bytes);
      shown = bibliography;
    }
    const { items = 0, load } = index.value?.report ?? {};
    fill('load', load && `${grouped(load.usedSlots)} in use, by ${counted(items, 'record')}`);
    fill(
      'bibliography-notes',
      filler > 0 && h('p.quiet', `These are followed by ${counted(filler, 'made-up record')}.`),
      editor.readOnly &&
        h('p.quiet', 'This file is too large to edit here. Its start is shown; all of it is indexed.'),
      problemOf(index),
      index.value?.warnings && h('p.notes', listing(index.value.warnings)),
    );
  };
}
