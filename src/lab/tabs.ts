/** The row of tabs. The address remembers the open one, so that a lesson can link to it. */
import { byId, moved, set } from './dom.js';

/** `draw` has a function for each panel's name. Returns the one that draws the open panel. */
export function startTabs(draw: Readonly<Record<string, () => void>>): () => void {
  const names = Object.keys(draw);
  let open = names[0];
  const show = (name: string): void => {
    open = names.includes(name) ? name : names[0];
    for (const each of names) {
      set(byId(`${each}-tab`), { 'aria-selected': each === open, tabindex: each === open ? 0 : -1 });
      byId(`${each}-panel`).hidden = each !== open;
    }
    draw[open]();
  };
  const choose = (name: string): void => {
    location.hash = name;
    show(name);
  };
  names.forEach((name, at) => {
    const tab = byId(`${name}-tab`);
    tab.addEventListener('click', () => choose(name));
    tab.addEventListener('keydown', (event) => {
      const next = /Left|Right|Home|End/.test(event.key) ? moved(event, at, names.length, 1, 1) : undefined;
      if (next === undefined) return;
      choose(names[next]);
      byId(`${names[next]}-tab`).focus();
    });
  });
  addEventListener('hashchange', () => location.hash !== `#${open}` && show(location.hash.slice(1)));
  show(location.hash.slice(1));
  return () => draw[open]();
}
