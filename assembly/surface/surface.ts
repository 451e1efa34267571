import { Point, Points } from '../halfedge/points';
import { Anchors } from './anchors';
import { InputSurface } from './input-surface';
import { Places } from './places';
import { SeriesSurface } from './series-surface';

/**
 * A face's agreement is the mean cosine between its normal and those at its corners. Below these it begins to cost. On
 * a series that also draws vertices onto ridges; the input has true tips and thin limbs, whose faces agree little.
 */
const TILTED_ON_SERIES: f64 = 0.6;
const TILTED_ON_INPUT: f64 = 0.25;

/**
 * All that the polish asks of the surface that it samples, which is a series or the input. A branch chooses between
 * them: it is always predicted, and the engine then optimises the polish once for both.
 */
@unmanaged
export class Surface {
  series: SeriesSurface | null = null;
  input: InputSurface | null = null;
  tilted: f64 = TILTED_ON_SERIES;
  /** The site, position and normal that `restore` brings back. */
  private readonly saved: Points = Points.blank(3);
  private savedFreedom: i32 = 0;

  constructor(readonly places: Places) {}

  useInput(input: InputSurface): void {
    this.input = input;
    this.tilted = TILTED_ON_INPUT;
  }

  /** Null while the vertices lie on the surface. */
  @inline get anchors(): Anchors | null {
    const input = this.input;
    return input ? input.anchors : null;
  }

  /** On the equator, the faces at an inner edge between two rim vertices would have no area. */
  @inline get avoidsChords(): bool {
    return this.series != null;
  }

  @inline save(vertex: i32): void {
    this.saved.at(0).copy(this.places.sites.at(vertex));
    this.saved.at(1).copy(this.places.positions.at(vertex));
    this.saved.at(2).copy(this.places.normals.at(vertex));
    this.savedFreedom = this.places.freedoms[vertex];
  }

  @inline get savedPosition(): Point {
    return this.saved.at(1);
  }

  @inline restore(vertex: i32): void {
    this.places.sites.at(vertex).copy(this.saved.at(0));
    this.places.positions.at(vertex).copy(this.saved.at(1));
    this.places.normals.at(vertex).copy(this.saved.at(2));
    this.places.freedoms[vertex] = this.savedFreedom;
  }

  /** Makes the latest `step` or `placeBetween` final. */
  @inline keep(vertex: i32): void {
    const series = this.series;
    if (series) series.keepTangents(vertex);
  }

  /** Sets the basis for a vertex that is not pinned. Returns whether it can move. */
  @inline takeUp(vertex: i32): bool {
    const series = this.series;
    const input = this.input;
    if (series) series.takeUp(vertex);
    return input ? input.takeUp(vertex) : true;
  }

  /** Sets `step` to the way to a neighbour, in the basis. */
  @inline headFor(vertex: i32, neighbour: i32, step: Point): void {
    const series = this.series;
    const input = this.input;
    if (series) series.headFor(vertex, neighbour, step);
    else if (input) input.headFor(vertex, neighbour, step);
  }

  /** Moves the vertex by `share` of a step in the basis. Returns false if it would leave the surface or its curve. */
  @inline step(vertex: i32, step: Point, share: f64): bool {
    const series = this.series;
    const input = this.input;
    if (input) return input.step(vertex, share * step.x, share * step.y, share * step.z);
    return series ? series.step(vertex, share * step.x, share * step.y) : false;
  }

  /** Puts `vertex`, which has its role, over the edge's middle: along `normal`, or without one in the plainest way. */
  placeBetween(edge: i32, normal: Point | null, vertex: i32): void {
    const series = this.series;
    const input = this.input;
    if (series) {
      series.findMiddle(edge, normal, this.places.sites.at(vertex));
      series.locate(vertex);
    } else if (input) {
      input.placeBetween(edge, vertex, normal != null);
    }
  }

  /** Whether a rim may run from `a` to `b`. The input keeps its vertices in order by itself. */
  @inline mayFollow(a: i32, b: i32): bool {
    const series = this.series;
    return series ? series.runsEast(a, b) : true;
  }

  /**
   * Whether a tilted face is also inverted. On a series neither test is enough alone: sharp ridges mislead the
   * normals, and a strongly curved map inverts good faces in the domain.
   */
  @inline isInverted(a: i32, b: i32, c: i32, agreement: f64): bool {
    const series = this.series;
    return series ? !series.isUpright(a, b, c) : !(agreement > 0);
  }

  /** What it would cost for `vertex` to be where `at` is. */
  @inline pull(vertex: i32, at: i32): f64 {
    const anchors = this.anchors;
    return anchors ? anchors.at(vertex).energy(this.places.positions.at(at)) : 0;
  }
}
