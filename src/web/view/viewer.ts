import { toRemeshError } from '../../core/errors.js';
import type { Assembler } from '../assembler.js';
import { byId, changeDetector, oncePerFrame, setText } from '../dom.js';
import { isPending } from '../entry.js';
import type { Session } from '../session.js';
import type { Slicer } from '../slicer.js';
import type { Workers } from '../workers.js';
import { subjectOfAssembly } from './assembly-subject.js';
import { showAxes, showScaleBar } from './bearings.js';
import { SharedCamera } from './camera.js';
import { OutlineScene } from './outline-scene.js';
import type { Scene } from './scene.js';
import type { SliceControls } from './slice-controls.js';
import { SliceScene } from './slice-scene.js';
import { companionsOf, subjectOfParticles, type Subject } from './subject.js';
import { SurfaceScene } from './surface-scene.js';
import { ViewControls } from './view-controls.js';

const SIDES = ['before', 'after'] as const;
/** While a batch runs, a view of all its particles rests this long between two drawings. */
const MILLISECONDS_BETWEEN_OVERVIEWS = 1500;
/** A pointer that moves further between press and release was dragged. */
const CLICK_PIXELS = 4;

function onClick(pane: HTMLElement, handle: (x: number, y: number) => void): void {
  let pressed = { clientX: NaN, clientY: NaN };
  pane.addEventListener('pointerdown', (event) => (pressed = event));
  pane.addEventListener('click', ({ clientX, clientY }) => {
    const { left, top } = pane.getBoundingClientRect();
    if (Math.hypot(clientX - pressed.clientX, clientY - pressed.clientY) <= CLICK_PIXELS)
      handle(clientX - left, clientY - top);
  });
}

/** Before and after, side by side under one camera. */
export class Viewer {
  private readonly stage = byId('stage');
  private readonly panes = SIDES.map((side) => byId(side));
  private readonly showAll = byId<HTMLInputElement>('show-all');
  private readonly redraw = oncePerFrame(() => this.render());
  private readonly controls = new ViewControls(this.redraw);
  private readonly camera = new SharedCamera(this.stage, this.panes, this.redraw);
  private readonly outlines = new OutlineScene(this.panes, this.camera);
  private readonly surfaces: SurfaceScene;
  private readonly slices: SliceScene;
  private readonly identityChanged = changeDetector();
  private subject: Subject;
  private isDrawing = false;
  private rest?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly work: { session: Session; assembler: Assembler; slicer: Slicer },
    sliceControls: SliceControls,
    workers: Workers,
    private readonly onChange: () => void,
  ) {
    this.surfaces = new SurfaceScene(this.panes, this.camera, workers);
    this.slices = new SliceScene(this.panes, this.camera, work.session, work.slicer, sliceControls);
    this.subject = subjectOfParticles(work.session, false);
    new ResizeObserver(() => this.render()).observe(this.panes[1]);
    this.stage.addEventListener('webglcontextrestored', this.redraw, true);
    this.showAll.addEventListener('change', onChange);
    byId('reset-view').addEventListener('click', () => this.camera.reset());
    byId('worst').addEventListener('click', () => this.surfaces.faceMark());
    this.panes.forEach((pane, side) => onClick(pane, (x, y) => this.select(side, x, y)));
  }

  /** What is on screen may be older than the results. */
  get busy(): boolean {
    return this.isDrawing;
  }

  /** Shows what is asked for, unless that is on screen as it is. */
  update(): void {
    const { session, assembler, slicer } = this.work;
    const assembly = assembler.current?.result;
    const hasCompanions = !slicer.upload && !assembly && companionsOf(session, session.entries).length > 1;
    byId('show-all-field').hidden = !hasCompanions;
    const all = hasCompanions && this.showAll.checked;
    const { selected } = this.subject;
    const subject = (this.subject = slicer.upload
      ? this.slices.subject
      : assembly
        ? subjectOfAssembly(assembly, session.selected?.particle?.unit)
        : subjectOfParticles(session, all));
    this.controls.arrange(subject);
    const isNew = this.identityChanged(subject.identity);
    if (isNew) {
      this.stage.dataset.shows = slicer.upload ? 'slices' : subject.isPlanar ? 'outlines' : 'surfaces';
      this.stage.classList.toggle('whole', subject.isWhole ?? false);
      this.surfaces.clear();
      this.camera.reset(subject.isPlanar);
    }
    if (selected !== subject.selected) this.redraw();
    this.showCaptions();
    const isBatch = (all || subject.isAmongOthers) && session.entries.some(isPending);
    if (this.isDrawing || (this.rest && isBatch && !isNew)) return;
    const drawn = this.scene.show(subject);
    if (drawn) void this.present(drawn);
  }

  private get scene(): Scene {
    if (this.work.slicer.upload) return this.slices;
    return this.subject.isPlanar ? this.outlines : this.surfaces;
  }

  private async present(drawn: Promise<void>): Promise<void> {
    this.isDrawing = true;
    await drawn.catch((thrown) => setText(byId('view-problem'), `It cannot be shown. ${toRemeshError(thrown).reason}`));
    this.render();
    this.isDrawing = false;
    clearTimeout(this.rest);
    this.rest = setTimeout(() => {
      this.rest = undefined;
      this.onChange();
    }, MILLISECONDS_BETWEEN_OVERVIEWS);
    this.onChange();
  }

  private select(pane: number, x: number, y: number): void {
    if (this.subject.selected === undefined) return;
    const { session } = this.work;
    const entry = session.entries[this.scene.pick(pane, x, y) ?? -1];
    if (entry) session.select(entry);
  }

  private showCaptions(): void {
    SIDES.forEach((side, at) => {
      const { name, caption } = this.subject[side];
      setText(byId(`${side}-name`), name);
      setText(byId(`${side}-size`), this.surfaces.thinned[at] ? `${caption}, drawn with fewer faces` : caption);
    });
  }

  private render(): void {
    const { subject, scene, camera, controls } = this;
    const { clientWidth, clientHeight } = this.panes[1];
    if (clientWidth === 0 || clientHeight === 0) return;
    camera.resize(clientWidth, clientHeight);
    const options = controls.read();
    scene.render(subject, { ...options, overlay: subject.isWhole ?? options.overlay });
    controls.showLegend(subject, options.colouring);
    controls.showLevel(options.section && this.surfaces.levelOf(options.section), scene.radius);
    showAxes(scene.radius === undefined ? [] : scene === this.slices ? this.slices.axes : camera.axes());
    showScaleBar(((scene.radius ?? NaN) * camera.viewBox()[2]) / clientWidth, subject.unit);
  }
}
