import { NONE } from '../halfedge/halfedge-mesh';
import { Point, Points } from '../halfedge/points';
import { SurfaceGrid } from '../harmonics/surface-grid';
import { Floats } from '../memory/arrays';
import { CORNER, FREE, ON_CURVE, Places } from './places';
import { Projector } from './projector';

/** A series as a `Surface`. A vertex's site is its direction in the domain, and a rim lies on the equator. */
@unmanaged
export class SeriesSurface {
  private readonly projector: Projector;
  /** Four for each vertex: the domain's unit tangents east and south, then the surface's derivatives along them. */
  private readonly tangents: Points;

  constructor(
    private readonly places: Places,
    private readonly grid: SurfaceGrid,
  ) {
    this.projector = new Projector(grid, places.mesh.cap != NONE);
    this.tangents = Points.blank(4 * places.mesh.vertexCapacity);
  }

  /** Places each vertex at its direction. */
  load(directions: Floats): void {
    const places = this.places;
    for (let vertex = 0; 3 * vertex < directions.length; vertex++) {
      places.sites.at(vertex).read(directions, vertex);
      places.cast(vertex, places.mesh.isOnRim(vertex) ? ON_CURVE : FREE);
      this.locate(vertex);
      this.keepTangents(vertex);
    }
  }

  /** Pins the nearest rim vertex to each of the `corners`, given as azimuth, x, y, z, unless an earlier corner has it. */
  pinCorners(corners: Floats): void {
    const places = this.places;
    for (let corner = 0; corner < corners.length; corner += 4) {
      const x = Math.cos(corners[corner]);
      const y = Math.sin(corners[corner]);
      let nearest = NONE;
      let best: f64 = -Infinity;
      for (let vertex = 0; vertex < places.mesh.cap; vertex++) {
        const nearness = x * places.sites.at(vertex).x + y * places.sites.at(vertex).y;
        if (places.roles[vertex] != FREE && nearness > best) {
          best = nearness;
          nearest = vertex;
        }
      }
      if (places.roles[nearest] == CORNER) continue;
      places.sites.at(nearest).set(x, y, 0);
      this.locate(nearest);
      // The series rounds a corner off, so its place comes from the input.
      places.positions.at(nearest).set(corners[corner + 1], corners[corner + 2], corners[corner + 3]);
      places.cast(nearest, CORNER);
    }
  }

  /** Evaluates the surface at the vertex's direction. */
  locate(vertex: i32): void {
    const grid = this.grid;
    const places = this.places;
    const direction = places.sites.at(vertex);
    grid.locateWithTangents(direction.x, direction.y, direction.z);
    const position = places.positions.at(vertex);
    position.set(grid.x, grid.y, grid.z);
    position.weight = grid.density;
    const normal = places.normals.at(vertex);
    // On the rim a series' slope is unsound.
    const free = places.roles[vertex] == FREE;
    if (free) normal.setUnit(grid.normalX, grid.normalY, grid.normalZ);
    else normal.set(0, 0, 0);
    normal.weight = free ? 0 : 1;
  }

  /** Keeps the tangents of the latest `locate`. */
  @inline keepTangents(vertex: i32): void {
    const grid = this.grid;
    this.tangents.at(4 * vertex).set(grid.eastX, grid.eastY, grid.eastZ);
    this.tangents.at(4 * vertex + 1).set(grid.southX, grid.southY, grid.southZ);
    this.tangents.at(4 * vertex + 2).set(grid.alongEastX, grid.alongEastY, grid.alongEastZ);
    this.tangents.at(4 * vertex + 3).set(grid.alongSouthX, grid.alongSouthY, grid.alongSouthZ);
  }

  @inline takeUp(vertex: i32): void {
    this.places.basis.at(0).copy(this.tangents.at(4 * vertex + 2));
    this.places.basis.at(1).copy(this.tangents.at(4 * vertex + 3));
  }

  /** The neighbours' directions suit the local stretch of the map. */
  @inline headFor(vertex: i32, neighbour: i32, step: Point): void {
    const direction = this.places.sites.at(neighbour);
    const south = this.places.roles[vertex] == FREE ? direction.dot(this.tangents.at(4 * vertex + 1)) : 0;
    step.set(direction.dot(this.tangents.at(4 * vertex)), south, 0);
  }

  step(vertex: i32, east: f64, south: f64): bool {
    const direction = this.places.sites.at(vertex);
    const u = this.tangents.at(4 * vertex);
    const v = this.tangents.at(4 * vertex + 1);
    const free = this.places.roles[vertex] == FREE;
    const height = free ? direction.z + south * v.z + east * u.z : 0;
    direction.setUnit(direction.x + south * v.x + east * u.x, direction.y + south * v.y + east * u.y, height);
    if (free && this.places.mesh.cap != NONE && !(direction.z > 0)) return false;
    this.locate(vertex);
    return true;
  }

  /** Sets `direction` to that of the surface point on the line along `normal` through the edge's middle, if given. */
  findMiddle(edge: i32, normal: Point | null, direction: Point): void {
    const places = this.places;
    const from = places.mesh.from(edge);
    const to = places.mesh.to(edge);
    const u = places.sites.at(from);
    const v = places.sites.at(to);
    direction.setUnit(u.x + v.x, u.y + v.y, u.z + v.z);
    if (!normal || places.mesh.isRimEdge(edge)) return;
    const a = places.positions.at(from);
    const b = places.positions.at(to);
    this.projector.target.setBetween(a, b, 0.5);
    this.projector.normal.copy(normal);
    this.projector.project(direction, a.squaredDistance(b));
  }

  /** Whether the rim runs eastwards from `a` to `b`, and for less than half a turn. */
  @inline runsEast(a: i32, b: i32): bool {
    const sites = this.places.sites;
    return sites.at(a).x * sites.at(b).y > sites.at(a).y * sites.at(b).x;
  }

  @inline isUpright(a: i32, b: i32, c: i32): bool {
    const sites = this.places.sites;
    return sites.at(a).orientation(sites.at(b), sites.at(c)) > 0;
  }
}
