/** The picture of the table, which the pointer and the arrow keys explore. */
import { counted, grouped } from '../../base/phrases.js';
import { byId, fill, h, keyClass, moved, type Child } from '../dom.js';
import type { LabIndex, Workspace } from '../model/workspace.js';
import { gridShape, paintGrid, type GridShape } from './slot-grid.js';

const SHOWN_KEYS = 4;
const ROWS_A_PAGE = 10;

function aboutSlot(workspace: Workspace, index: LabIndex, slot: number): Child {
  const keys = index.keysBySlot().get(slot) ?? [];
  const sought = workspace.keys.map(({ key }) => key);
  const shown = keys
    .toSorted((a, b) => Number(sought.includes(b)) - Number(sought.includes(a)))
    .slice(0, SHOWN_KEYS);
  const more = keys.length > shown.length ? ` and ${grouped(keys.length - shown.length)} more` : '';
  const length = index.report.load?.lengths[slot] ?? 0;
  const title = h('b', `Slot ${slot}`);
  if (length === 0) return [title, ' is empty.'];
  return [title, `: ${counted(length, 'posting')}, for `, h('code', shown.join(', ')), more];
}

export function slotPicture(workspace: Workspace): () => void {
  const canvas = byId<HTMLCanvasElement>('table');
  let shape: GridShape = { columns: 1, cell: 1 };
  const lengths = (): readonly number[] => workspace.index.value?.report.load?.lengths ?? [];

  const describe = (slot: number): void => {
    const { value } = workspace.index;
    fill('slot-readout', value && aboutSlot(workspace, value, slot));
  };
  const draw = (): void => {
    if (canvas.clientWidth === 0) return;
    const style = getComputedStyle(canvas);
    const marks = workspace.keys.map(
      ({ slot }, nth) => [slot, style.getPropertyValue(`--${keyClass(nth)}`)] as const,
    );
    shape = gridShape(lengths().length, canvas.clientWidth, canvas.clientHeight);
    paintGrid(canvas, shape, { lengths: lengths(), marks: new Map(marks.reverse()), cursor: workspace.slot });
    describe(workspace.slot);
  };
  const slotUnder = ({ offsetX, offsetY }: MouseEvent): number | undefined => {
    const column = Math.min(Math.floor(offsetX / shape.cell), shape.columns - 1);
    const slot = Math.floor(offsetY / shape.cell) * shape.columns + column;
    return slot >= 0 && slot < lengths().length ? slot : undefined;
  };
  const pick = (slot: number | undefined): void => void (slot !== undefined && workspace.pick(slot));

  canvas.addEventListener('mousemove', (event) => describe(slotUnder(event) ?? workspace.slot));
  canvas.addEventListener('mouseleave', () => describe(workspace.slot));
  canvas.addEventListener('click', (event) => pick(slotUnder(event)));
  canvas.addEventListener('keydown', (event) =>
    pick(moved(event, workspace.slot, lengths().length, shape.columns, shape.columns * ROWS_A_PAGE)),
  );
  new ResizeObserver(draw).observe(canvas);
  return draw;
}
