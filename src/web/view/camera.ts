import { MOUSE, OrthographicCamera, TOUCH } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Vector3 } from '../../core/geometry.js';
import type { ScreenAxis } from './bearings.js';

/** Whatever is shown fills the unit ball; this leaves a margin around it. */
const HALF_VIEW = 1.06;
const DISTANCE = 10;
const ZOOM_RANGE = { minZoom: 0.02, maxZoom: 200 };
const KEY_STEP = { radians: Math.PI / 18, pixels: 30, zoom: 0.8 };
/** Steps of the wheel or of a key that come closer together are one movement. */
const MILLISECONDS_TO_REST = 300;
const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The one camera of both panes, steered by the pointer in either, and by keyboard on `stage`. */
export class SharedCamera {
  readonly camera = new OrthographicCamera(-1, 1, 1, -1, 0, 2 * DISTANCE);
  /** One for each pane, so that a drag is measured against the pane's size. They share their target. */
  private readonly controls: OrbitControls[];
  private flat = false;
  private isHeld = false;
  private moves = 0;
  isMoving = false;

  constructor(
    stage: HTMLElement,
    panes: HTMLElement[],
    private readonly onMove: () => void,
  ) {
    this.camera.up.set(0, 0, 1);
    this.controls = panes.map((pane) => new OrbitControls(this.camera, pane));
    for (const controls of this.controls) {
      Object.assign(controls, { ...ZOOM_RANGE, target: this.controls[0].target, zoomToCursor: true });
      controls.addEventListener('change', () => this.move());
      controls.addEventListener('start', () => (this.isHeld = true));
      controls.addEventListener('end', () => this.release());
    }
    stage.addEventListener('keydown', (event) => this.press(event) && event.preventDefault());
    this.reset(false);
  }

  /** Fits the unit ball into a pane of this size. */
  resize(width: number, height: number): void {
    const [x, y] = [Math.max(1, width / height), Math.max(1, height / width)];
    Object.assign(this.camera, {
      left: -HALF_VIEW * x,
      right: HALF_VIEW * x,
      top: HALF_VIEW * y,
      bottom: -HALF_VIEW * y,
    });
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
  }

  /** Surfaces are seen obliquely, z up. A flat view looks along y and cannot turn, so that x and z are the screen's. */
  reset(flat = this.flat): void {
    this.flat = flat;
    const { camera } = this;
    camera.position.set(flat ? 0 : 0.5, -1, flat ? 0 : 0.6).setLength(DISTANCE);
    camera.zoom = 1;
    camera.updateProjectionMatrix();
    for (const controls of this.controls) {
      controls.target.set(0, 0, 0);
      controls.enableRotate = !flat;
      controls.mouseButtons.LEFT = flat ? MOUSE.PAN : MOUSE.ROTATE;
      controls.touches.ONE = flat ? TOUCH.PAN : TOUCH.ROTATE;
      controls.update();
    }
    this.rest();
  }

  /** Looks at a point from the side that it lies on. */
  lookFrom(point: Vector3): void {
    const [{ target }] = this.controls;
    target.set(...point);
    this.camera.position.copy(target).setLength(DISTANCE).add(target);
    this.controls[0].update();
    this.rest();
  }

  /** What a flat view shows, as an SVG `viewBox`. The width and the height hold for any view. */
  viewBox(): [x: number, y: number, width: number, height: number] {
    const { position, zoom, right, top } = this.camera;
    return [position.x - right / zoom, -position.z - top / zoom, (2 * right) / zoom, (2 * top) / zoom];
  }

  axes(): ScreenAxis[] {
    const turn = this.camera.matrixWorld.elements;
    if (!this.flat) return ['x', 'y', 'z'].map((name, axis) => [name, turn[axis], turn[4 + axis]]);
    return [
      ['x', 1, 0],
      ['y', 0, 1],
    ];
  }

  /** The wait for rest begins once the frame is on screen, or a slow frame would pass for a pause. */
  private move(): void {
    const move = ++this.moves;
    const restIfLast = () => move === this.moves && !this.isHeld && this.rest();
    requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(restIfLast, MILLISECONDS_TO_REST)));
    this.isMoving = true;
    this.onMove();
  }

  private release(): void {
    this.isHeld = false;
    if (this.isMoving) this.move();
  }

  private rest(): void {
    this.isMoving = false;
    this.onMove();
  }

  private press({ key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
    if (ctrlKey || metaKey || altKey) return false;
    const [arrow, controls] = [ARROWS[key], this.controls[0]];
    if (arrow && (shiftKey || this.flat)) controls.pan(KEY_STEP.pixels * arrow[0], KEY_STEP.pixels * arrow[1]);
    else if (arrow) {
      controls.rotateLeft(KEY_STEP.radians * arrow[0]);
      controls.rotateUp(KEY_STEP.radians * arrow[1]);
    } else if (key === '+' || key === '=') controls.dollyIn(KEY_STEP.zoom);
    else if (key === '-') controls.dollyOut(KEY_STEP.zoom);
    else if (key === '0') this.reset();
    else return false;
    return true;
  }
}
