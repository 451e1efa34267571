import {
  BufferAttribute,
  BufferGeometry,
  Color,
  DoubleSide,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  Points,
  Scene,
  ShaderMaterial,
  Vector4,
  WebGLRenderer,
  WebGLRenderTarget,
  type NormalOrGLBufferAttributes,
  type OrthographicCamera,
  type ShaderMaterialParameters,
} from 'three';
import { changeDetector } from '../dom.js';
import type { Drawing, Vertices } from '../tasks/draw.js';
import {
  COLOUR_SCALES,
  hasScale,
  MARKING_COLOUR,
  PARTICLE_COLOURS,
  PLAIN_COLOUR,
  SELECTED_COLOUR,
  type Colouring,
} from './colour-scales.js';
import { cutLines, type Section } from './section.js';
import { FACE_SHADERS, POINT_SHADERS, RING_SHADERS, VEIL_SHADERS } from './shaders.js';

/** What a pane shows, and how. All places are in the unit ball. */
export interface Look {
  drawing?: Drawing;
  /** Laid over it. */
  veil?: Drawing;
  /** The ends of the lines of a container. */
  edges?: Float32Array;
  mark?: Float32Array;
  colouring: Colouring;
  wireframe: boolean;
  section?: Section;
  selected?: number;
  isMoving: boolean;
}

const MEASURES: Record<Colouring, number> = { area: 0, angle: 1, distance: 2, plain: 0, particle: -1, sphere: -1 };
const LINE_COLOURS = { cut: '#1c2127', edges: '#8b95a1' };
/** The mark shows this faintly through what hides it. */
const HIDDEN_OPACITY = 0.35;

type Content = Vertices | Float32Array;
type Drawn = { geometry: BufferGeometry<NormalOrGLBufferAttributes>; visible: boolean };

function geometryOf(content: Content): BufferGeometry {
  if (content instanceof Float32Array)
    return new BufferGeometry().setAttribute('position', new BufferAttribute(content, 3));
  return geometryOf(content.positions)
    .setAttribute('numbers', new BufferAttribute(content.numbers, 1))
    .setAttribute('measures', new BufferAttribute(content.measures, 4, true));
}

const lines = (color: string, depthTest = false) =>
  new LineSegments(undefined, new LineBasicMaterial({ color, depthTest, transparent: true }));

/** Shows a `Look` on a canvas. The constructor throws where there is no WebGL. */
export class SurfacePane {
  private readonly renderer: WebGLRenderer;
  private readonly uniforms = {
    colours: { value: [] as Color[] },
    palette: { value: PARTICLE_COLOURS.map((colour) => new Color(colour)) },
    selectedColour: { value: new Color(SELECTED_COLOUR) },
    markingColour: { value: new Color(MARKING_COLOUR) },
    plane: { value: new Vector4() },
    measure: { value: 0 },
    selected: { value: -1 },
    picking: { value: false },
    wireframe: { value: 1 },
    pixelRatio: { value: 1 },
  };
  private readonly solids = {
    faces: new Mesh(undefined, this.material(FACE_SHADERS)),
    fewFaces: new Mesh(undefined, this.material(FACE_SHADERS)),
    points: new Points(undefined, this.material(POINT_SHADERS)),
  };
  /** Drawn in this order, and never picked. */
  private readonly extras = {
    veil: new Mesh(undefined, this.material(VEIL_SHADERS, 1)),
    fewVeil: new Mesh(undefined, this.material(VEIL_SHADERS, 1)),
    veilPoints: new Points(undefined, this.material(POINT_SHADERS)),
    edges: lines(LINE_COLOURS.edges, true),
    veilCut: lines(MARKING_COLOUR),
    cut: lines(LINE_COLOURS.cut),
    hiddenMark: new Points(undefined, this.material({ ...RING_SHADERS, depthTest: false }, HIDDEN_OPACITY)),
    mark: new Points(undefined, this.material(RING_SHADERS, 1)),
  };
  private readonly scene = new Scene().add(...Object.values(this.solids), ...Object.values(this.extras));
  private readonly contents = new Map<object, Content | undefined>();
  private readonly cutChanged = changeDetector();
  private readonly lookChanged = changeDetector();
  private readonly sizeChanged = changeDetector();
  private readonly pixel = new WebGLRenderTarget(1, 1);

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.renderer = new WebGLRenderer({ canvas, alpha: true, antialias: true });
    canvas.addEventListener('webglcontextrestored', () => this.lookChanged());
    // Culling and sorting would each pass over all vertices, on the page's thread.
    this.renderer.sortObjects = false;
    for (const object of this.scene.children) object.frustumCulled = false;
  }

  render(camera: OrthographicCamera, look: Look): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0 || height === 0) return;
    const { section, ...rest } = look;
    const { colouring } = look;
    const view = [...camera.matrixWorld.elements, ...camera.projectionMatrix.elements, section?.axis, section?.level];
    const isResized = this.sizeChanged(width, height, devicePixelRatio);
    // While results come in, the pane of the inputs stays as it is.
    if (!this.lookChanged(...view, ...Object.values(rest)) && !isResized) return;
    if (isResized) this.renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    this.fill(look);
    const scale = hasScale(colouring) ? COLOUR_SCALES[colouring] : undefined;
    const { uniforms } = this;
    uniforms.colours.value = COLOUR_SCALES.area.colours.map((_, at) => new Color(scale?.colours[at] ?? PLAIN_COLOUR));
    uniforms.measure.value = MEASURES[colouring];
    uniforms.wireframe.value = Number(look.wireframe);
    uniforms.selected.value = look.selected ?? -1;
    uniforms.pixelRatio.value = devicePixelRatio;
    uniforms.plane.value.set(0, 0, 0, 0);
    if (section) {
      // The side that faces the camera goes, so that the cut is in view however it is turned.
      const side = Math.sign(camera.matrixWorld.elements[8 + section.axis]) || 1;
      uniforms.plane.value.setComponent(section.axis, side).setW(-side * section.level);
    }
    this.renderer.render(this.scene, camera);
  }

  /** The number of the body that was last rendered at a pixel. */
  pick(camera: OrthographicCamera, x: number, y: number): number | undefined {
    const { renderer, pixel } = this;
    const narrowed = camera.clone();
    narrowed.setViewOffset(this.canvas.clientWidth, this.canvas.clientHeight, x, y, 1, 1);
    for (const extra of Object.values(this.extras)) extra.visible = false;
    const bytes = new Uint8Array(4);
    this.uniforms.picking.value = true;
    renderer.setRenderTarget(pixel);
    renderer.render(this.scene, narrowed);
    renderer.readRenderTargetPixels(pixel, 0, 0, 1, 1, bytes);
    renderer.setRenderTarget(null);
    this.uniforms.picking.value = false;
    const number = bytes[0] + (bytes[1] << 8) + (bytes[2] << 16) - 1;
    return number < 0 ? undefined : number;
  }

  /** With an `opacity`, it is seen through. */
  private material(shaders: ShaderMaterialParameters, opacity?: number): ShaderMaterial {
    const uniforms = { ...this.uniforms, opacity: { value: opacity } };
    return new ShaderMaterial({ ...shaders, uniforms, side: DoubleSide, transparent: !!opacity, depthWrite: !opacity });
  }

  private fill({ drawing, veil, edges, mark, section, isMoving }: Look): void {
    const { solids, extras } = this;
    const layers = [
      [drawing, solids.faces, solids.fewFaces, solids.points, extras.cut],
      [veil, extras.veil, extras.fewVeil, extras.veilPoints, extras.veilCut],
    ] as const;
    const isNewCut = this.cutChanged(drawing, veil, section?.axis, section?.level, isMoving);
    for (const [layer, faces, fewFaces, points, cut] of layers) {
      const shown = (isMoving && layer?.fewFaces) || layer?.faces;
      this.put(faces, layer?.faces, shown === layer?.faces);
      this.put(fewFaces, layer?.fewFaces, isMoving);
      this.put(points, layer?.points);
      this.put(cut, isNewCut ? shown && section && cutLines(shown.positions, section) : this.contents.get(cut));
    }
    this.put(extras.edges, edges);
    for (const ring of [extras.mark, extras.hiddenMark]) this.put(ring, mark);
  }

  private put(object: Drawn, content?: Content, isShown = true): void {
    if (content !== this.contents.get(object)) {
      object.geometry.dispose();
      object.geometry = content ? geometryOf(content) : new BufferGeometry();
      this.contents.set(object, content);
    }
    object.visible = isShown && content !== undefined && object.geometry.attributes.position.count > 0;
  }
}
