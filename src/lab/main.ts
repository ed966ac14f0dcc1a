/**
 * The lab. model/ holds what the user has set and runs the tools on it, in memory. Each panel
 * listens to its own controls, and returns the function that draws it.
 */
import { defectsPanel } from './defects.js';
import { dialectsPanel } from './dialects.js';
import { diskPanel } from './disk/panel.js';
import { byId } from './dom.js';
import { holdDroppedFiles } from './files.js';
import { Workspace } from './model/workspace.js';
import { searchPanel } from './search/panel.js';
import { startTabs } from './tabs.js';

const strict = byId<HTMLInputElement>('strict');
let isDue = false;

/** Changes that come faster than they can be drawn are drawn once. */
const workspace = new Workspace(strict.checked, () => {
  if (isDue) return;
  isDue = true;
  document.body.ariaBusy = 'true';
  setTimeout(() => {
    isDue = false;
    strict.checked = workspace.settings.strict;
    draw();
    document.body.ariaBusy = null;
  });
});

strict.addEventListener('change', () => workspace.change({ strict: strict.checked }));
holdDroppedFiles();
const draw = startTabs({
  search: searchPanel(workspace),
  defects: defectsPanel(workspace),
  dialects: dialectsPanel(workspace),
  disk: diskPanel(workspace),
});
