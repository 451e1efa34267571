import { toRemeshError } from '../../core/errors.js';
import { isOutline, type Outline, type SurfaceInput } from '../../core/geometry.js';
import { isShape } from '../../core/shape.js';
import { byId, changeDetector, create, oncePerFrame, setText } from '../dom.js';
import { isPending, isFlat, type Entry } from '../entry.js';
import type { Session } from '../session.js';
import type { Workers } from '../workers.js';
import { SharedCamera } from './camera.js';
import { showCaptions } from './captions.js';
import { COLOUR_SCALES, type Colouring } from './colour-scales.js';
import { frameOutlines, OutlinePane } from './outline-pane.js';
import { SurfacePane } from './surface-pane.js';

const SIDES = ['before', 'after'] as const;
/** While a batch runs, a view of all its particles is rebuilt no more often than this. */
const MILLISECONDS_BETWEEN_OVERVIEWS = 1500;

const inputsOf = (entries: Entry[]) =>
  entries.flatMap(({ particle }) => (particle && !isShape(particle.input) ? particle.input : []));
const resultsOf = (entries: Entry[]) => entries.flatMap(({ result }) => result ?? []);
const outlinesIn = (list: object[]) =>
  list.flatMap((item) => ('outline' in item ? (item.outline as Outline) : isOutline(item) ? item : []));

/** Before and after, side by side under one camera. */
export class Viewer {
  private readonly stage = byId('stage');
  private readonly panes = SIDES.map((side) => byId(side));
  private readonly colouring = byId<HTMLSelectElement>('colouring');
  private readonly wireframe = byId<HTMLInputElement>('wireframe');
  private readonly showAll = byId<HTMLInputElement>('show-all');
  private readonly redraw = oncePerFrame(() => this.render());
  private readonly camera = new SharedCamera(this.stage, this.panes, this.redraw);
  private readonly outlinePanes = this.panes.map((pane) => new OutlinePane(pane.querySelector('svg') as SVGSVGElement));
  private readonly surfacePanes: SurfacePane[] = [];
  private readonly subjectChanged = changeDetector();
  private readonly contentChanged = changeDetector();
  private subject = 0;
  private planar = false;
  /** What is on screen may be older than the results. */
  busy = false;

  constructor(
    private readonly session: Session,
    private readonly workers: Workers,
    private readonly onDrawn: () => void,
  ) {
    try {
      this.surfacePanes = this.panes.map((pane) => new SurfacePane(pane.querySelector('canvas') as HTMLCanvasElement));
    } catch {
      setText(byId('view-problem'), 'This browser gives no WebGL 2, so surfaces are not shown. All else works.');
    }
    new ResizeObserver(() => this.resize()).observe(this.panes[0]);
    this.stage.addEventListener('webglcontextrestored', this.redraw, true);
    for (const control of [this.colouring, this.wireframe]) control.addEventListener('change', this.redraw);
    this.showAll.addEventListener('change', () => this.update());
    byId('reset-view').addEventListener('click', () => this.camera.reset());
  }

  /** Shows the selected particle or all of its kind, unless they are on screen as they are. */
  update(): void {
    const { selected, entries } = this.session;
    const planar = selected !== undefined && isFlat(selected);
    const alike = entries.filter((entry) => entry.particle && isFlat(entry) === planar);
    const all = this.showAll.checked && alike.length > 1;
    byId('show-all-field').hidden = alike.length < 2;
    if (this.subjectChanged(planar, all || selected)) {
      this.subject++;
      this.planar = planar;
      this.stage.classList.toggle('planar', planar);
      this.camera.reset(planar);
      for (const pane of this.surfacePanes) pane.show();
    }
    const own = selected ? [selected] : [];
    showCaptions(all ? alike : own);
    if (this.busy) return;
    // An outline is seen among its neighbours in the image.
    const shown = all ? alike : planar && selected?.upload.kind === 'image' ? selected.upload.entries : own;
    if (!this.contentChanged(this.subject, planar && selected, shown.length, ...resultsOf(shown))) return;
    this.busy = true;
    const drawn = planar ? this.showOutlines(own, shown, all) : this.showSurfaces(shown);
    const pause = shown.length > 1 && shown.some(isPending) ? MILLISECONDS_BETWEEN_OVERVIEWS : 0;
    void drawn
      .catch((thrown) => setText(byId('view-problem'), `It cannot be shown. ${toRemeshError(thrown).reason}`))
      .then(() => {
        this.render();
        setTimeout(() => {
          this.busy = false;
          this.onDrawn();
        }, pause);
      });
  }

  private async showOutlines(own: Entry[], shown: Entry[], all: boolean): Promise<void> {
    const framed = all ? shown : own;
    const frame = frameOutlines(outlinesIn([...inputsOf(framed), ...resultsOf(framed)]));
    const others = shown.filter((entry) => !own.includes(entry));
    [inputsOf, resultsOf].forEach((take, side) => {
      this.outlinePanes[side].show(outlinesIn(take(own)), outlinesIn(take(others)), frame);
    });
  }

  private async showSurfaces(shown: Entry[]): Promise<void> {
    if (this.surfacePanes.length === 0) return;
    const { subject } = this;
    const before = inputsOf(shown) as SurfaceInput[];
    const after = resultsOf(shown).flatMap((result) =>
      'triangles' in result ? { positions: result.positions, triangles: result.triangles } : [],
    );
    const drawings = await this.workers.run('draw', { before, after }, {});
    setText(byId('view-problem'), '');
    if (subject === this.subject) SIDES.forEach((side, i) => this.surfacePanes[i].show(drawings[side]));
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.panes[0];
    if (clientWidth === 0 || clientHeight === 0) return;
    this.camera.resize(clientWidth, clientHeight);
    for (const pane of this.surfacePanes) pane.resize(clientWidth, clientHeight);
    this.render();
  }

  private render(): void {
    const colouring = this.colouring.value as Colouring;
    const { checked } = this.wireframe;
    if (this.planar) for (const pane of this.outlinePanes) pane.render(this.camera.viewBox(), checked);
    else for (const pane of this.surfacePanes) pane.render(this.camera.camera, colouring, checked);
    byId('colouring-field').hidden = this.planar;
    setText(byId('wireframe-label'), this.planar ? 'Vertices' : 'Wireframe');
    setText(byId('view-help'), `Drag or arrows: ${this.planar ? '' : 'turn. Shift: '}move. Wheel, + or −: zoom.`);
    showLegend(this.planar ? 'plain' : colouring);
  }
}

function showLegend(colouring: Colouring): void {
  const legend = byId('legend');
  if (legend.dataset.colouring === colouring) return;
  legend.dataset.colouring = colouring;
  if (colouring === 'plain') return legend.replaceChildren();
  const { label, colours, ticks } = COLOUR_SCALES[colouring];
  const ramp = create('span', 'ramp');
  ramp.style.background = `linear-gradient(to right, ${colours.join(', ')})`;
  const marks = create('span', 'ticks', ...ticks.map((tick) => create('span', '', tick)));
  legend.replaceChildren(create('span', '', label), create('span', 'scale', ramp, marks));
}
