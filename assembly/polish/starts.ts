// The ways to begin a polish. Each leaves room for `spare` splits, and `weighPolish` must follow.

import { SearchableMesh } from '../geometry/searchable-mesh';
import { HalfedgeMesh, NONE } from '../halfedge/halfedge-mesh';
import { Point } from '../halfedge/points';
import { SurfaceGrid } from '../harmonics/surface-grid';
import { mark, release } from '../memory/arena';
import { Bytes, Floats, Ints } from '../memory/arrays';
import { Curves } from '../surface/curves';
import { InputSurface } from '../surface/input-surface';
import { CORNER, FREE, Places } from '../surface/places';
import { SeriesSurface } from '../surface/series-surface';
import { Surface } from '../surface/surface';
import { traceCurves } from '../surface/tracing';
import { Layout } from './layout';
import { Polish } from './polish';

/** One more slot serves as scratch. */
function placesFor(triangles: Ints, vertexCount: i32, spare: i32): Places {
  return new Places(HalfedgeMesh.build(triangles, vertexCount, spare + 1));
}

/** `densities` may be empty. */
function placesAt(positions: Floats, densities: Floats, triangles: Ints, spare: i32): Places {
  const places = placesFor(triangles, positions.length / 3, spare);
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    places.positions.at(vertex).read(positions, vertex);
    places.positions.at(vertex).weight = densities.length > 0 ? densities[vertex] : 1;
  }
  return places;
}

function polishOn(places: Places, input: SearchableMesh, curves: Curves): Polish {
  const surface = new Surface(places);
  surface.useInput(new InputSurface(places, input, curves));
  return new Polish(surface);
}

/** A mesh of the domain, on a series. `corners` are as for `SeriesSurface.pinCorners`. */
export function startOnSeries(
  directions: Floats,
  triangles: Ints,
  grid: SurfaceGrid,
  corners: Floats,
  spare: i32,
): Polish {
  const surface = new Surface(placesFor(triangles, directions.length / 3, spare));
  const series = new SeriesSurface(surface.places, grid);
  series.load(directions);
  series.pinCorners(corners);
  surface.series = series;
  return new Polish(surface);
}

/** The input's own mesh, which is an oriented manifold. The other arguments are as for `traceCurves`. */
export function startOnInput(input: SearchableMesh, creases: Bytes, edgeLength: f64, spare: i32): Polish {
  const places = placesAt(input.positions, Floats.blank(0), input.triangles, spare);
  places.mesh.marks = Ints.filled(places.mesh.origins.length, NONE);
  return polishOn(places, input, traceCurves(places, creases, edgeLength));
}

/** A layout of `earlier`, a polish on the input whose vertices did not float. */
export function startFromLayout(earlier: Polish, layout: Layout, spare: i32): Polish {
  const surface = earlier.surface.input;
  if (!surface) throw new Error('the polish is not on the input');
  const places = placesAt(layout.positions, layout.densities, layout.triangles, spare);
  const mesh = places.mesh;
  mesh.marks = Ints.filled(mesh.origins.length, NONE);
  for (let side = 0; side < layout.marks.length; side++) mesh.setMark(side + side / 3, layout.marks[side]);
  for (let vertex = 0; vertex < layout.roles.length; vertex++) {
    places.sites.at(vertex).read(layout.sites, vertex);
    places.cast(vertex, layout.roles[vertex]);
  }
  return polishOn(places, surface.input, surface.curves);
}

/** Any manifold near the input, with its rims pinned. It must float before it moves. */
export function startNearInput(
  input: SearchableMesh,
  positions: Floats,
  densities: Floats,
  triangles: Ints,
  spare: i32,
): Polish {
  const places = placesAt(positions, densities, triangles, spare);
  const mesh = places.mesh;
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    places.cast(vertex, mesh.isOnRim(vertex) ? CORNER : FREE);
    places.sites.at(vertex).set(NONE, NONE, 0);
  }
  findSites(input, places);
  return polishOn(places, input, new Curves(0));
}

/** Walks from a neighbour's site, and searches if that ends further off than this share of the edge to it. */
const NEAR: f64 = 0.25;

/** Spreads out from the first vertex, so that each of the others has a neighbour whose site is known. */
function findSites(input: SearchableMesh, places: Places): void {
  const mesh = places.mesh;
  const scope = mark();
  const normal = new Point();
  const queue = Ints.blank(mesh.vertexSlots);
  queue[0] = 0;
  findSite(input, places, 0, NONE, normal);
  for (let next = 0, end = 1; next < end; next++) {
    const first = mesh.outgoing[queue[next]];
    let edge = first;
    do {
      const vertex = mesh.to(edge);
      if (!mesh.isCap(vertex) && places.sites.at(vertex).x == NONE) {
        findSite(input, places, vertex, queue[next], normal);
        queue[end++] = vertex;
      }
      edge = mesh.turn(edge);
    } while (edge != first);
  }
  release(scope);
}

function findSite(input: SearchableMesh, places: Places, vertex: i32, known: i32, normal: Point): void {
  const position = places.positions.at(vertex);
  const start = known == NONE ? 0 : <i32>places.sites.at(known).x;
  const squared = input.walker.walk(start, position.x, position.y, position.z);
  places.meanNormal(vertex, normal);
  normal.normalise();
  const agrees = !input.walker.foot.opposes(normal);
  const edgeSquared = known == NONE ? 0 : position.squaredDistance(places.positions.at(known));
  if (!agrees || squared > NEAR * NEAR * edgeSquared) {
    input.jumpTo(position, normal, agrees ? sqrt(squared) : sqrt(squared) + sqrt(edgeSquared));
  }
  places.sites.at(vertex).x = input.walker.face;
  const step = input.walker.foot;
  const lands = step.squaredLength < NEAR * NEAR * edgeSquared && places.roles[vertex] == FREE;
  if (lands) position.set(position.x + step.x, position.y + step.y, position.z + step.z);
}
