import { type FileBytes, coordinatesOf } from '../../core/geometry.js';
import type { Source } from '../../core/source.js';
import { isContainer, isLength, type Container, type Specimen } from '../../core/specimen.js';
import { storedJson, toJson } from '../basics/stored-json.js';
import { formatNumber, TextWriter } from '../basics/text.js';

const FORMAT = 'harmonic-remesh-specimen';
const VERSION = 1;
/** A quaternion whose squared length is this near to 1 distorts a particle by no more. */
const UNIT_TOLERANCE = 1e-6;

const { check, record, list, number, vector, parse } = storedJson('specimen', 'pack');

function filled(value: unknown, path: string): unknown[] {
  check(list(value, path).length > 0, path, 'a list of one or more');
  return value as unknown[];
}

function triples(value: unknown, path: string): ArrayLike<unknown> {
  const given = value instanceof Float64Array || value instanceof Uint32Array ? value : list(value, path);
  check(given.length > 0 && given.length % 3 === 0, path, 'a list of three numbers each');
  return given;
}

function place(value: unknown, count: number, path: string): number {
  const isPlace = typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < count;
  if (!isPlace) check(false, path, `a whole number from 0 to ${count - 1}`);
  return value as number;
}

function toContainer(value: unknown): Container {
  check(isContainer(value), 'container', 'a box or a cylinder');
  const given = value as Container;
  return given.kind === 'box'
    ? { kind: 'box', size: [...given.size], periodic: given.periodic ?? false }
    : { kind: 'cylinder', diameter: given.diameter, height: given.height };
}

/** `lists` has the triangles that were checked so far, which shapes go on sharing. */
function toStoredShape(value: unknown, lists: Map<unknown, { triangles: Uint32Array; vertices: number }>) {
  const { name, mesh } = record(value, 'shapes');
  check(typeof name === 'string', 'shapes.name', 'a text');
  const given = record(mesh, 'shapes.mesh');
  const positions = Float64Array.from(triples(given.positions, 'shapes.positions'), (it) =>
    number(it, 'shapes.positions'),
  );
  const vertices = positions.length / 3;
  const shared = lists.get(given.triangles) ?? {
    triangles: Uint32Array.from(triples(given.triangles, 'triangles'), (it) => place(it, vertices, 'triangles')),
    vertices,
  };
  check(shared.vertices === vertices, 'shapes.positions', 'as long as in the other shapes with these triangles');
  lists.set(given.triangles, shared);
  return { name: name as string, mesh: { positions, triangles: shared.triangles } };
}

function toParticle(value: unknown, shapes: number): Specimen['particles'][number] {
  const given = record(value, 'particles');
  const rotation = list(given.rotation, 'particles.rotation').map((part) => number(part, 'particles.rotation'));
  const squared = rotation.reduce((sum, part) => sum + part * part, 0);
  check(rotation.length === 4 && Math.abs(squared - 1) <= UNIT_TOLERANCE, 'particles.rotation', 'a unit quaternion');
  check(isLength(given.scale), 'particles.scale', 'a positive number');
  return {
    shape: place(given.shape, shapes, 'particles.shape'),
    scale: given.scale as number,
    rotation: rotation as [number, number, number, number],
    position: vector(given.position, 'particles.position'),
  };
}

/** A checked copy of what claims to be a specimen, with nothing else in it. Throws `invalid-input`. */
export function toSpecimen(value: unknown): Specimen {
  const { container, gap, unit, shapes, particles } = record(value, 'specimen');
  check(unit === undefined || typeof unit === 'string', 'unit', 'a text');
  const lists = new Map();
  const stored = filled(shapes, 'shapes').map((shape) => toStoredShape(shape, lists));
  return {
    container: toContainer(container),
    gap: number(gap, 'gap', 'non-negative'),
    ...coordinatesOf({ unit: unit as string | undefined }),
    shapes: stored,
    particles: filled(particles, 'particles').map((particle) => toParticle(particle, stored.length)),
  };
}

/**
 * A specimen as the bytes of a JSON file, from which `readSource` gives back every bit. docs/packing.md describes it.
 * Throws `invalid-input` if it is no specimen.
 */
export function writeSpecimen(specimen: Specimen): FileBytes {
  const { shapes, particles, ...head } = toSpecimen(specimen);
  const text = new TextWriter();
  function writeList<Item>(key: string, items: Item[], row: (item: Item) => string, end = ','): void {
    text.line(`  "${key}": [`);
    items.forEach((item, i) => text.line(`    ${row(item)}${i < items.length - 1 ? ',' : ''}`));
    text.line(`  ]${end}`);
  }
  const lists = new Map<string, number>();
  const listOfShape = shapes.map(({ mesh }) => {
    const listed = mesh.triangles.join();
    if (!lists.has(listed)) lists.set(listed, lists.size);
    return lists.get(listed);
  });

  text.line('{');
  for (const [key, value] of Object.entries({ format: FORMAT, version: VERSION, ...head }))
    text.line(`  "${key}": ${toJson(value)},`);
  writeList('particles', particles, toJson);
  writeList('shapes', [...shapes.entries()], ([i, { name, mesh }]) => {
    const positions = Array.from(mesh.positions, formatNumber).join();
    return `{ "name": ${toJson(name)}, "triangles": ${listOfShape[i]}, "positions": [${positions}] }`;
  });
  writeList('triangles', [...lists.keys()], (listed) => `[${listed}]`, '');
  text.line('}');
  return text.finish();
}

/** Reads a specimen file. Throws `invalid-input` for other JSON, a later version or a member that is wrong. */
export function readSpecimenFile(text: Uint8Array): Source {
  const file = parse(text, FORMAT, VERSION);
  const lists = filled(file.triangles, 'triangles');
  const shapes = list(file.shapes, 'shapes').map((shape) => {
    const { name, positions, triangles } = record(shape, 'shapes');
    return { name, mesh: { positions, triangles: lists[place(triangles, lists.length, 'shapes.triangles')] } };
  });
  const specimen = toSpecimen({ ...file, shapes });
  return { kind: 'specimen', specimen, ...coordinatesOf(specimen) };
}
