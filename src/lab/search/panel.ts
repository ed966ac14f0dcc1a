/** The Search panel: one query on its way through the index, and the index itself. */
import type { Workspace } from '../model/workspace.js';
import { bibliographyEditor } from './bibliography.js';
import { boundary } from './boundary.js';
import { drawBudgets } from './budgets.js';
import { indexBytes } from './bytes.js';
import { controls } from './controls.js';
import { drawHash, drawKeys } from './keys.js';
import { drawMachines } from './machines.js';
import { drawPostings } from './postings.js';
import { drawRecords } from './records.js';
import { slotPicture } from './slots.js';

export function searchPanel(workspace: Workspace): () => void {
  const parts = [controls, slotPicture, indexBytes, boundary, bibliographyEditor].map((part) =>
    part(workspace),
  );
  return () => {
    for (const draw of [drawKeys, drawPostings, drawRecords, drawHash, drawMachines, drawBudgets])
      draw(workspace);
    for (const draw of parts) draw();
  };
}
