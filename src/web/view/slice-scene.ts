import { counted } from '../../mesh/wording.js';
import { progressText } from '../../summary/progress-text.js';
import { changeDetector } from '../dom.js';
import type { Session } from '../session.js';
import type { Slicer } from '../slicer.js';
import type { Slice } from '../tasks/grid.js';
import type { ScreenAxis } from './bearings.js';
import type { SharedCamera } from './camera.js';
import { colourOfParticle, MARKING_COLOUR, SELECTED_COLOUR } from './colour-scales.js';
import type { Scene } from './scene.js';
import type { Subject } from './subject.js';

/** How much of its colour a cell takes: little on the solid side of the threshold, and most in a particle. */
const TINTS = { solid: 0.35, particle: 0.85 };

const channelsOf = (colour: string) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

/** The grey values of a slice, each tinted if `colourAt` has a colour for it. */
function pictureOf(
  slice: Slice,
  [black, white]: number[],
  tint: number,
  colourAt: (cell: number) => number[] | undefined,
): OffscreenCanvas {
  const { width, height, values } = slice;
  const image = new ImageData(width, height);
  for (let cell = 0; cell < values.length; cell++) {
    const grey = 255 * Math.min(1, Math.max(0, (values[cell] - black) / (white - black) || 0));
    const colour = colourAt(cell);
    for (let at = 0; at < 3; at++) image.data[4 * cell + at] = colour ? grey + tint * (colour[at] - grey) : grey;
    image.data[4 * cell + 3] = 255;
  }
  const picture = new OffscreenCanvas(width, height);
  picture.getContext('2d')?.putImageData(image, 0, 0);
  return picture;
}

/** A slice with its threshold, beside the particles that were found in it. */
export class SliceScene implements Scene {
  private readonly canvases: HTMLCanvasElement[];
  private readonly changed = changeDetector();
  private pictures: OffscreenCanvas[] = [];
  /** The particles' numbers, by their labels. */
  private numbers = new Map<number, number>();

  constructor(
    figures: HTMLElement[],
    private readonly camera: SharedCamera,
    private readonly session: Session,
    private readonly slicer: Slicer,
    private readonly controls: { threshold?: number },
  ) {
    this.canvases = figures.map((figure) => figure.querySelector('.slices') as HTMLCanvasElement);
  }

  get radius(): number | undefined {
    return Math.max(...this.sides) / 2 || undefined;
  }

  /** Rows run down, as in Fiji. An image's outlines have y up. */
  get axes(): ScreenAxis[] {
    const [across, down] = this.slicer.slice?.axes ?? [0, 1];
    return [
      ['xyz'[across], 1, 0],
      ['xyz'[down], 0, this.slicer.upload?.kind === 'image' ? 1 : -1],
    ];
  }

  get subject(): Subject {
    const { upload, summary, slice, loading, problem } = this.slicer;
    const { entries, selected } = this.session;
    const side = (name: string, caption: string) => ({ name, caption, sources: [], items: () => [] });
    const state = loading && (loading.progress ? progressText(loading.progress) : 'Reading…');
    const size = summary?.size.slice(0, upload?.kind === 'image' ? 2 : 3).join(' × ') ?? '';
    return {
      identity: upload,
      isPlanar: true,
      before: side(
        'Values',
        problem || (this.controls.threshold === undefined ? size : `${size}, blue from the level up`),
      ),
      after: side('Labels', state ?? (summary && slice ? counted(summary.names.size, 'particle') : '')),
      colourings: ['plain'],
      selected: selected && entries.indexOf(selected),
      unit: summary?.unit,
    };
  }

  show({ selected }: Subject): Promise<void> | undefined {
    const { upload, summary, slice } = this.slicer;
    const { threshold = NaN } = this.controls;
    if (!this.changed(summary, slice, String(threshold), selected, upload?.entries)) return undefined;
    const byName = new Map(
      this.session.entries.flatMap((entry, number) =>
        entry.upload === upload && entry.particle ? [[entry.name, number]] : [],
      ),
    );
    this.numbers = new Map([...(summary?.names ?? [])].map(([label, name]) => [label, byName.get(name) ?? -1]));
    const colours = new Map(
      [...this.numbers].map(([label, number]) => [
        label,
        channelsOf(number === selected ? SELECTED_COLOUR : colourOfParticle(number < 0 ? label : number)),
      ]),
    );
    const solid = channelsOf(MARKING_COLOUR);
    this.pictures =
      summary && slice
        ? [
            pictureOf(slice, summary.range, TINTS.solid, (cell) =>
              slice.values[cell] >= threshold ? solid : undefined,
            ),
            pictureOf(slice, summary.range, TINTS.particle, (cell) => colours.get(slice.labels[cell])),
          ]
        : [];
    return Promise.resolve();
  }

  render(): void {
    this.canvases.forEach((canvas, pane) => {
      [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
      const context = canvas.getContext('2d');
      if (!context || !this.pictures[pane]) return;
      const place = this.placeIn(canvas.width);
      context.imageSmoothingEnabled = place[2] < this.pictures[pane].width;
      context.drawImage(this.pictures[pane], ...place);
    });
  }

  pick(pane: number, x: number, y: number): number | undefined {
    const { slice } = this.slicer;
    const [left, top, width, height] = this.placeIn(this.canvases[pane].clientWidth);
    const [across, down] = [(x - left) / width, (y - top) / height];
    if (!slice || Math.min(across, down) < 0 || Math.max(across, down) >= 1) return undefined;
    return this.numbers.get(
      slice.labels[Math.floor(down * slice.height) * slice.width + Math.floor(across * slice.width)],
    );
  }

  /** Of the slice, in the input's units. */
  private get sides(): number[] {
    const { summary, slice } = this.slicer;
    return summary && slice ? slice.axes.map((axis) => summary.size[axis] * summary.spacing[axis]) : [0, 0];
  }

  /** Where the camera puts the slice in a pane of so many pixels across. */
  private placeIn(pixels: number): [left: number, top: number, width: number, height: number] {
    const [x, y, seen] = this.camera.viewBox();
    const [scale, [right, bottom]] = [pixels / seen, this.sides.map((side) => side / Math.max(...this.sides))];
    return [scale * (-right - x), scale * (-bottom - y), 2 * scale * right, 2 * scale * bottom];
  }
}
