import type { Vector3 } from '../../core/geometry.js';
import { byId, changeDetector, setText } from '../dom.js';
import type { Body, Drawing } from '../tasks/draw.js';
import type { Workers } from '../workers.js';
import type { SharedCamera } from './camera.js';
import { marksWorst, type Scene, type ViewOptions } from './scene.js';
import type { Subject } from './subject.js';
import { SurfacePane } from './surface-pane.js';

/** Surfaces and clouds, which a worker makes ready for the graphics card. */
export class SurfaceScene implements Scene {
  private readonly panes: SurfacePane[] = [];
  private readonly beforeChanged = changeDetector();
  private readonly afterChanged = changeDetector();
  private before?: Drawing;
  private after?: Drawing;
  private edges?: Float32Array;
  private mark?: Float32Array;
  /** Counts the subjects, so that a drawing of an earlier one is not shown. */
  private turn = 0;

  constructor(
    figures: HTMLElement[],
    private readonly camera: SharedCamera,
    private readonly workers: Workers,
  ) {
    try {
      this.panes = figures.map((figure) => new SurfacePane(figure.querySelector('.surfaces') as HTMLCanvasElement));
    } catch {
      setText(byId('view-problem'), 'This browser gives no WebGL 2, so surfaces are not shown. All else works.');
    }
  }

  get radius(): number | undefined {
    return this.before?.frame.radius;
  }

  get thinned(): boolean[] {
    return [this.before, this.after].map((drawing) => drawing?.isThinned ?? false);
  }

  clear(): void {
    this.turn++;
    this.before = this.after = this.mark = this.edges = undefined;
  }

  /** The frame depends on the inputs alone where there are any. */
  show({ before, after, worst, edges }: Subject): Promise<void> | undefined {
    const { turn, workers } = this;
    const isNew = this.beforeChanged(turn, ...before.sources);
    if (this.panes.length === 0 || !(this.afterChanged(...after.sources) || isNew)) return undefined;
    const [inputs, results] = [before, after].map((side) => side.items() as Body[]);
    const numbers = new Set(inputs.map(({ number }) => number));
    const beside = edges ? [] : results.filter(({ number }) => !numbers.has(number));
    const draw = async () => {
      const kept = !isNew && beside.length === 0 && this.before;
      const first = kept || (await workers.run('draw', inputs, { beside, corners: edges }));
      const second = await workers.run('draw', results, { frame: first.frame, largestDistance: worst?.distance });
      setText(byId('view-problem'), '');
      if (turn !== this.turn) return;
      [this.before, this.after] = inputs.length + results.length > 0 ? [first, second] : [];
      this.edges = edges && this.inBall(edges);
      this.mark = worst && this.inBall(worst.at);
    };
    return draw();
  }

  /** Turns the worst place to the front. */
  faceMark(): void {
    if (this.mark) this.camera.lookFrom([...this.mark] as Vector3);
  }

  /** In the input's units. */
  levelOf({ axis, share }: NonNullable<ViewOptions['section']>): number | undefined {
    const box = this.before?.frame.box;
    return box && box.low[axis] + share * (box.high[axis] - box.low[axis]);
  }

  render({ selected, isOfSpheres }: Subject, { colouring, wireframe, overlay, section }: ViewOptions): void {
    const { before, after, camera } = this;
    const level = section && this.levelOf(section);
    const look = {
      wireframe,
      selected,
      edges: this.edges,
      section:
        section && level !== undefined
          ? { axis: section.axis, level: this.inBall([level, level, level])[section.axis] }
          : undefined,
      mark: marksWorst(colouring) ? this.mark : undefined,
      isMoving: camera.isMoving,
    };
    this.panes[0]?.render(camera.camera, {
      ...look,
      drawing: before,
      colouring: marksWorst(colouring) ? 'plain' : colouring,
    });
    this.panes[1]?.render(camera.camera, {
      ...look,
      drawing: after,
      colouring,
      wireframe: wireframe && !isOfSpheres,
      veil: overlay ? before : undefined,
    });
  }

  pick(pane: number, x: number, y: number): number | undefined {
    return this.panes[pane]?.pick(this.camera.camera, x, y);
  }

  private inBall(points: number[]): Float32Array {
    const { centre = [0, 0, 0], radius = 1 } = this.before?.frame ?? {};
    return Float32Array.from(points, (value, at) => (value - centre[at % 3]) / radius);
  }
}
