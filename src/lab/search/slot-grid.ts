/** Paints the whole hash table on a canvas: a cell for each slot, darker for a longer list. */

export interface GridShape {
  readonly columns: number;
  readonly cell: number;
}

export interface GridContents {
  readonly lengths: readonly number[];
  /** The slots of the query's keys, each with its colour. */
  readonly marks: ReadonlyMap<number, string>;
  readonly cursor: number;
}

/** In CSS pixels. */
const LARGEST_CELL = 72;
const SMALLEST_MARK = 11;
const SMALLEST_NUMBERED = 21;

/** The largest square cells with which `slots` fit. */
export function gridShape(slots: number, width: number, height: number): GridShape {
  let columns = Math.max(Math.ceil(width / LARGEST_CELL), Math.floor(Math.sqrt((slots * width) / height)), 1);
  while ((Math.ceil(slots / columns) * width) / columns > height) columns++;
  return { columns, cell: width / columns };
}

function shade(length: number, longest: number): string {
  return length === 0
    ? '#f1ede4'
    : `hsl(222 14% ${Math.round(86 - 26 * Math.sqrt((length - 1) / longest))}%)`;
}

export function paintGrid(
  canvas: HTMLCanvasElement,
  { columns, cell }: GridShape,
  contents: GridContents,
): void {
  const { lengths, marks, cursor } = contents;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = canvas.getContext('2d');
  if (!pen) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `600 ${cell * 0.42}px ${getComputedStyle(canvas).fontFamily}`;
  [pen.textAlign, pen.textBaseline] = ['center', 'middle'];

  const plain = cell > 4 ? cell - Math.max(1, cell / 12) : cell;
  const marked = Math.max(plain, SMALLEST_MARK);
  const square = (slot: number, side: number): [number, number, number, number] => {
    const corner = (place: number, room: number): number =>
      Math.max(0, Math.min((place + 0.5) * cell - side / 2, room - side));
    return [corner(slot % columns, width), corner(Math.floor(slot / columns), height), side, side];
  };
  const paint = (slot: number, side: number, colour: string, ink: string): void => {
    const [x, y] = square(slot, side);
    pen.fillStyle = colour;
    pen.fillRect(x, y, side, side);
    pen.fillStyle = ink;
    if (cell >= SMALLEST_NUMBERED) pen.fillText(`${slot}`, x + side / 2, y + side / 2 + 1);
  };

  const longest = Math.max(...lengths, 1);
  lengths.forEach((length, slot) =>
    paint(slot, plain, shade(length, longest), length > 0 ? '#1d2027' : '#7d776a'),
  );
  for (const [slot, colour] of marks) paint(slot, marked, colour, '#fff');
  if (cursor >= lengths.length) return;
  [pen.lineWidth, pen.strokeStyle] = [3, '#1d2027'];
  pen.strokeRect(...square(cursor, marked + 2));
}
